const assert = require('node:assert/strict');
const { By, Key } = require('selenium-webdriver');
const { builder, url } = require('../support.cjs');

describe('With hooks', () => {
  let driver;
  beforeEach(async () => (driver = await builder().build()));
  afterEach(() => driver.quit());

  it('fails', async function () {
    // As mochawesome's addContext leaves it.
    this.test.context = ['Plain note', { title: 'Dot', value: 'data:image/png;base64,iVBORw0KGgo=' }];
    await driver.get(url);
    await driver.findElement(By.id('user')).sendKeys('ada'); // typed
    await driver.findElement(By.id('secret')).sendKeys('open-sesame', Key.TAB);
    await driver.executeScript('console.log(secret.value)');
    assert.equal(await driver.getTitle(), 'Elsewhere');
  });

  it('meets a page error', () => driver.get(`${url}/noisy`));
});

it('quits by itself', async () => {
  const driver = await builder().build();
  try {
    await driver.get(`${url}/other`);
    await driver.findElement(By.id('none'));
  } finally {
    await driver.quit();
  }
});

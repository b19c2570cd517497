// These pass under plain Mocha, so they must pass with --steady.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const { By } = require('selenium-webdriver');
const { builder, url } = require('../support.cjs');

describe('Unhindered', () => {
  let driver;
  const find = (css) => driver.findElement(By.css(css));
  before(async () => (driver = await builder().build()));
  beforeEach(() => driver.get(`${url}/plain`));
  after(() => driver.quit());

  it('scrolls, types and clears', async () => {
    await find('#far').click();
    await find('#field').sendKeys('ab');
    await find('#field').clear();
    await find('#inline').clear();
    fs.writeFileSync(
      'seen.json',
      await driver.executeScript(
        'return JSON.stringify([seen, Object.keys(window).filter((key) => /selenaut/.test(key))])',
      ),
    );
  });

  it('clicks what is disabled on purpose, twice, within its own limit', async function () {
    this.timeout(3000);
    for (const button of await driver.findElements(By.css('[disabled]'))) await button.click();
    assert.deepEqual(await driver.executeScript('return seen'), []);
  });
});

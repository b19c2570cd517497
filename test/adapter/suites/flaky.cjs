const assert = require('node:assert');
const { By, until } = require('selenium-webdriver');
const { builder, url } = require('../support.cjs');

describe('Board', () => {
  let driver, rate;
  before(async () => (driver = await builder().build()));
  beforeEach(() => driver.get(url));
  after(() => driver.quit());

  it('reads the rate', async () => {
    // The habit that makes it flaky.
    await driver.sleep(400);
    assert.equal(await driver.findElement(By.id('rate')).getText(), '1.25');
  });

  it('waits for the rate', async () => {
    await driver.wait(until.elementTextIs(driver.findElement(By.id('rate')), '1.25'), 5000);
    rate = 1.25;
  });

  it('uses the rate', () => assert.equal(rate * 4, 5));
});

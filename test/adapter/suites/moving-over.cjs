const assert = require('node:assert/strict');
const { browserOf, expect, Page } = require('selenaut');
const { By } = require('selenium-webdriver');
const { builder, url } = require('../support.cjs');

class Home extends Page {
  user = this.find('#user');
}

describe('browserOf', () => {
  let driver;
  before(async () => (driver = await builder().build()));
  beforeEach(() => driver.get(url));
  after(() => driver.quit());

  it('gives the window that the driver is on', async () => {
    await new Home(browserOf(driver)).user.fill('ada');
    assert.equal(await driver.findElement(By.id('user')).getAttribute('value'), 'ada');
    const home = await driver.getWindowHandle();
    await browserOf(driver).popup(() => browserOf(driver).find('a').click());
    await driver.switchTo().window((await driver.getAllWindowHandles()).find((each) => each !== home));
    await expect(browserOf(driver)).to.have.title('Other');
    await driver.close();
    await driver.switchTo().window(home);
  });

  describe('with changes', () => {
    const seen = () =>
      driver.executeScript(`return fetch('/routed').then(({ status }) =>
        [status === 418, matchMedia('print').matches, new Date().getFullYear() === 1999])`);

    describe('from a hook and a test', () => {
      beforeEach(() => browserOf(driver).clock.set('1999-06-01'));

      it('keeps them for the test', async () => {
        await browserOf(driver).route('**/routed', { status: 418 });
        await browserOf(driver).emulate({ media: 'print' });
        assert.deepEqual(await seen(), [true, true, true]);
      });
    });

    describe('from an earlier test', () => {
      it('has ended them', async () => assert.deepEqual(await seen(), [false, false, false]));
    });
  });

  it('forgets an await', () => {
    expect(browserOf(driver)).to.have.title('Never');
  });
});

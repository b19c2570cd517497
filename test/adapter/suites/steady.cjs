const assert = require('node:assert/strict');
const { By, error, until } = require('selenium-webdriver');
const { builder, url } = require('../support.cjs');

describe('Steady', () => {
  let driver;
  const find = (css) => driver.findElement(By.css(css));
  const redraw = () => driver.executeScript("box.innerHTML += ''");
  before(async () => (driver = await builder().build()));
  beforeEach(() => driver.get(`${url}/late`));
  after(() => driver.quit());

  it('waits, aims and finds again', async () => {
    const [late, row] = [await find('#late'), await find('#box').findElement(By.css('button'))];
    await driver.executeScript('setTimeout(() => (late.disabled = false), 1500)');
    await late.click(); // waited
    await redraw();
    await row.click();
    await driver.wait(until.stalenessOf(row), 1000);
    await find('#half').click();
    await find('#state').clear();
    await find('#day').sendKeys('2027-03-04');
    assert.equal(await find('#out').getText(), 'Late Row Half input');
    assert.equal(await find('#day').getAttribute('value'), '2027-03-04');
  });

  it('guesses nothing', async () => {
    const twin = await find('.twin');
    await driver.executeScript("document.querySelector('.twin').outerHTML += '<b class=twin>2</b>'");
    await assert.rejects(twin.click(), error.StaleElementReferenceError);
    const row = await find('.redrawn');
    await driver.executeScript('location.reload()');
    await driver.wait(until.stalenessOf(row), 10_000);
    await assert.rejects(row.click(), error.StaleElementReferenceError);
  });

  it("gives Selenium's error for what never becomes possible", async () => {
    await assert.rejects(find('#walled').click(), error.ElementClickInterceptedError);
  });
});

const assert = require('node:assert/strict');
const { By, error, until, WebDriver } = require('selenium-webdriver');
const { builder, url } = require('../support.cjs');

const idOf = async (driver) => (await driver.getSession()).getId();

async function stored(driver) {
  await driver.get(`${url}/stores`);
  const top = await driver.executeScript('return mark()');
  await driver.switchTo().frame(0);
  return [...top, ...(await driver.executeScript('return mark()'))];
}

describe('Drivers', () => {
  let first;

  it('are of this copy, and follow the standard', async () => {
    const driver = builder().build();
    assert.ok(driver instanceof WebDriver);
    await driver.get(url);
    await assert.rejects(driver.findElement(By.id('none')), error.NoSuchElementError);
    const field = await driver.findElement(By.id('user'));
    await driver.navigate().refresh();
    await assert.rejects(field.click(), error.StaleElementReferenceError);
    await driver.executeScript('setTimeout(() => (document.title = confirm("Sure?")))');
    await (await driver.wait(until.alertIsPresent(), 10_000)).accept();
    await driver.wait(until.titleIs('true'), 10_000);
    first = await idOf(driver);
    await driver.quit();
    await assert.rejects(driver.getTitle(), error.NoSuchSessionError);
  });

  it('start as a new browser would, in the one that was kept', async () => {
    const starts = [];
    for (let round = 0; round < 2; round++) {
      const driver = await builder().build();
      const { width } = await driver.manage().window().getRect();
      const windows = (await driver.getAllWindowHandles()).length;
      const logs = (await driver.manage().logs().get('browser')).length;
      const { implicit } = await driver.manage().getTimeouts();
      starts.push({ id: await idOf(driver), width, windows, logs, implicit, stored: await stored(driver) });
      assert.ok((await stored(driver)).includes('database'));
      await driver.switchTo().newWindow('tab');
      await driver.get(`${url}/noisy`);
      await driver.manage().setTimeouts({ implicit: 700 });
      await driver
        .manage()
        .window()
        .setRect({ width: width + 50, height: 500 });
      await driver.executeScript('setTimeout(() => alert("Left open"))');
      await driver.wait(until.alertIsPresent(), 10_000);
      await driver.quit();
    }
    const clean = { id: first, width: starts[0].width, windows: 1, logs: 0, implicit: 0, stored: [] };
    assert.deepEqual(starts, [clean, clean]);
  });

  it('get a browser each when two run at once, and a new one after what cannot be undone', async () => {
    const [one, two] = await Promise.all([builder().build(), builder().build()]);
    assert.deepEqual([await stored(one), await stored(two)], [[], []]);
    const spoilt = await idOf(two);
    assert.notEqual(await idOf(one), spoilt);
    await two.sendDevToolsCommand('Emulation.setTimezoneOverride', { timezoneId: 'Asia/Tokyo' });
    await two.quit();
    const forgotten = await builder('--user-agent=Asked for').build();
    assert.notEqual(await idOf(forgotten), spoilt);
    assert.equal(await forgotten.executeScript('return navigator.userAgent'), 'Asked for');
  });
});

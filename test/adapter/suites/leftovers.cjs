// Each test leaves something that cleaning cannot easily reach, and then asks a second driver about it.
const assert = require('node:assert/strict');
const { builder, url } = require('../support.cjs');

async function withDriver(work) {
  const driver = await builder().build();
  try {
    await driver.get(url);
    return await work(driver);
  } finally {
    await driver.quit();
  }
}

const signedInAs = async (driver) => {
  await driver.get(`${url}/who`);
  return driver.getTitle();
};
const idOf = async (driver) => (await driver.getSession()).getId();

describe('The next driver', () => {
  it('has no password of register()', async () => {
    for (const user of ['ada', 'bo'])
      await withDriver(async (driver) => {
        await driver.register(user, 'secret', await driver.createCDPConnection('page'));
        assert.equal(await signedInAs(driver), user);
      });
  });

  it('has no password that a page has given', async () => {
    const ask = `const request = new XMLHttpRequest(); request.open('GET', '/who', false, 'ada', 'secret'); request.send(); return request.status`;
    assert.equal(await withDriver((driver) => driver.executeScript(ask)), 200);
    await withDriver(async (driver) => {
      await driver.get(`${url}/headers`);
      assert.doesNotMatch(await driver.getPageSource(), /authorization/);
    });
  });

  it('gets no cookie from an answer that comes after quit()', async () => {
    await withDriver((driver) =>
      driver.executeScript(`return fetch('/held', { keepalive: true }), fetch('/is-held').then(() => 1)`),
    );
    await withDriver(async (driver) => {
      await fetch(`${url}/release`);
      await driver.navigate().refresh();
      assert.deepEqual(await driver.manage().getCookies(), []);
    });
  });

  it('has a session of its own after a script for a cloud', async () => {
    const told = await withDriver((driver) => driver.executeScript('sauce:job=1').then(() => idOf(driver)));
    assert.notEqual(await withDriver(idOf), told);
  });
});

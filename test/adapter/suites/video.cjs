const assert = require('node:assert');
const { builder, url } = require('../support.cjs');

describe('One driver', () => {
  let driver;
  before(async () => (driver = await builder().build()));
  after(() => driver.quit());

  it('passes', () => driver.get(url));

  it('fails', async () => {
    await driver.get(url);
    assert.equal(await driver.getTitle(), 'Other');
  });
});

it('fails with its own driver', async () => {
  const driver = await builder().build();
  try {
    await driver.get(url);
    assert.equal(await driver.getTitle(), 'Other');
  } finally {
    await driver.quit();
  }
});

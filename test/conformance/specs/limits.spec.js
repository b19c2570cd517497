// What a channel cannot do must fail by name. Each test is tagged for the browsers that have the limit.
import { expect } from 'selenaut';
import { failure, show } from '../site.js';

describe('A missing feature is named', () => {
  it('driver() without geckodriver @noDriver', async function () {
    expect(await failure(() => this.browser.driver())).to.contain('driver() needs geckodriver');
  });

  it('media queries @noMedia', async function () {
    expect(await failure(() => this.browser.emulate({ colorScheme: 'dark' }))).to.contain(
      'does not support emulating colorScheme',
    );
  });

  it("a place, permissions, the clock and a document's status @noEmulation", async function () {
    const { browser } = this;
    await show(this, '');
    const actions = {
      'emulating geolocation': () => browser.emulate({ geolocation: { latitude: 1, longitude: 2 } }),
      'granting permissions': () => browser.emulate({ permissions: ['camera'] }),
      'setting the clock': () => browser.clock.set(0),
      "the status of a document's response": () => browser.response(),
    };
    for (const [feature, action] of Object.entries(actions))
      expect(await failure(action)).to.contain(`The webdriver channel does not support ${feature}`);
  });

  it('downloads and whole pages @noDownloads', async function () {
    await show(this, '');
    expect(await failure(() => this.browser.download(() => {}))).to.contain(
      'The webdriver channel does not support downloads',
    );
    expect(await failure(() => this.browser.screenshot({ fullPage: true }))).to.contain(
      'does not support full-page screenshots',
    );
  });
});

// What a channel cannot do must fail by name. Each test is tagged for the browsers that have the limit.
import { expect } from 'selenaut';
import { failure, show } from '../site.js';

describe('A missing feature is named', () => {
  it('driver() without geckodriver @noDriver', async function () {
    expect(await failure(() => this.browser.driver())).to.contain('driver() needs geckodriver');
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

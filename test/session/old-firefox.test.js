import { expect } from 'chai';
import { CLICK, OPEN, project, verdicts } from '../faults/scene.js';
import { OLDEST_FIREFOX, oldFirefox } from '../support/old-firefox.js';
import { selenaut } from '../support/project.js';

const POST = `() => this.browser.evaluate(() => fetch('/note.txt', { method: 'POST', body: 'hello' }).then(() => {}, () => {}))`;

describe(`Firefox ${OLDEST_FIREFOX} @extended`, () => {
  it('gets a locale, a time zone and downloads, and names the version that the rest needs', async function () {
    this.timeout(300_000);
    const firefox = { binary: await oldFirefox(), locale: 'de-CH', timeZone: 'Asia/Tokyo' };
    const methods = {
      testPlace: `${OPEN} ${CLICK}
        const seen = await this.browser.evaluate(() => [navigator.language, new Date(0).toLocaleString()]);
        expect(seen).to.eql(['de-CH', '1.1.1970, 09:00:00']);`,
      testDownload: `await this.browser.open('/get.html');
        for (const name of ['note.txt', 'data.zip']) {
          const file = await this.browser.download(() => this.browser.find('link=' + name).click());
          expect([file.name, file.text()]).to.eql([name, 'Content']);
        }
        await expect(this.browser).to.have.url('/get.html');`,
      testOffline: 'await this.browser.setOffline();',
      testRequestBody: `${OPEN} await this.browser.route('/note.txt', ({ body }) => ({ body })); await (${POST})();`,
      testResponseBody: `${OPEN} await this.browser.route('/note.txt', { status: 201 });
        const response = await this.browser.waitForResponse('/note.txt', ${POST});
        expect(response.status).to.equal(201);
        await response.text();`,
    };
    const files = {
      'public/get.html': '<a download href="note.txt">note.txt</a> <a href="data.zip">data.zip</a>',
      'public/note.txt': 'Content',
      'public/data.zip': 'Content',
    };
    const cwd = project({ A: methods }, { browser: 'firefox', browsers: { firefox } }, files);
    const { results, output } = await selenaut(cwd, ['run', '--workers', '1']);

    expect(results?.browsers[0]?.version, output).to.match(new RegExp(`^${OLDEST_FIREFOX}\\.`));
    expect(verdicts(results), output).to.eql([
      'testPlace passed: passed',
      'testDownload passed: passed',
      'testOffline failed: failed',
      'testRequestBody failed: failed',
      'testResponseBody failed: failed',
    ]);
    const [offline, ...bodies] = results.tests.slice(2).map(({ attempts }) => attempts[0].errors[0].message);
    expect(offline).to.match(/not support offline mode .* needs Firefox 150 or later, and this is 140/);
    for (const message of bodies) expect(message).to.match(/not support the bodies of .* needs Firefox 146 or later/);
  });
});

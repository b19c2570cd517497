import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { selenaut } from '../support/project.js';
import { servePages } from '../support/site.js';
import { copyOfSample, readJson, withoutAdditions } from './samples.js';

// Flat colours and no text, so that it looks the same on every machine.
const FLAG = `<meta name="viewport" content="width=device-width"><body style="margin:0">
  <div id="flag" style="width:60px;height:40px;background:#00f">
  <div id="stripe" style="width:20px;height:40px;background:#f00"></div></div>`;

const LOAD = `import { writeFileSync } from 'node:fs';
import { TestCase } from 'selenaut';
export class State extends TestCase {
  async testLoads() {
    await this.browser.loadState('state.json');
    await this.browser.open('/account');
    const items = await this.browser.evaluate(() => ({ ...localStorage }));
    writeFileSync('seen.json', JSON.stringify({ cookies: await this.browser.cookies(), items }));
  }
}`;

describe('What a browser stored with 0.1.0', () => {
  let site, cwd, state, run;
  const statusesOf = (className) =>
    run.results.tests.filter((test) => test.className === className).map((test) => `${test.browser} ${test.status}`);

  before(async () => {
    site = await servePages({ '/flag': FLAG, '/account': '<title>Account</title>' });
    cwd = copyOfSample('0.1.0/browser');
    // Two values cannot last: the port of the site, and the day on which a cookie ends.
    state = readJson(cwd, 'state.json');
    state.localStorage = { [site.url]: Object.values(state.localStorage)[0] };
    state.cookies.find((cookie) => cookie.expires).expires = Math.floor(Date.now() / 1000) + 86_400;
    writeFileSync(path.join(cwd, 'state.json'), JSON.stringify(state));
    writeFileSync(path.join(cwd, 'specs/state.spec.ts'), LOAD);
    // Outside CI, a baseline that is not found would be written anew, and its test would pass.
    run = await selenaut(cwd, ['run', '--base-url', site.url], { CI: 'true' });
    expect(run.results, run.output).to.be.an('object');
  });
  after(() => site.close());

  it('loads as saved state, with every cookie and item', () => {
    expect(statusesOf('State'), run.output).to.eql(['chrome passed']);
    const { cookies, items } = readJson(cwd, 'seen.json');
    const byName = (list) => list.toSorted((a, b) => a.name.localeCompare(b.name));
    expect(withoutAdditions(byName(cookies), byName(state.cookies))).to.eql(byName(state.cookies));
    expect(items).to.eql(state.localStorage[site.url]);
  });

  it('is found and matched as baselines', () => {
    expect(statusesOf('Flag'), run.output).to.have.members(['chrome passed', 'small passed']);
  });
});

// Whole runs on the real chromedriver, behind stand-ins for the drivers of phones and for geckodriver.
import { expect } from 'chai';
import { OPEN, PASS, project, verdicts } from '../faults/scene.js';
import { extendedIf } from '../support/extended.js';
import { CAN_HAVE_GECKODRIVER, withGeckodriver } from '../support/geckodriver.js';
import { selenaut } from '../support/project.js';
import { servePages } from '../support/site.js';
import { hub, startChromedriver, w3cError } from './hub.js';
import { closeServers } from './servers.js';

describe('a driver that can do less', () => {
  let driver;
  before(async () => (driver = await startChromedriver()));
  after(() => driver?.stop());
  afterEach(closeServers);

  /** The session is Chromium's, whatever was asked for, and reports `capabilities`. */
  async function run(methods, browser, capabilities, intercept) {
    const { url, seen } = await hub(async (request, forward) => {
      if (request.command !== 'POST /session') return intercept(request, forward);
      const options = { binary: driver.binary, args: ['--headless', '--no-sandbox', '--window-size=500,700'] };
      const body = JSON.stringify({ capabilities: { alwaysMatch: { 'goog:chromeOptions': options } } });
      const { value } = await (await fetch(`${driver.url}/session`, { method: 'POST', body })).json();
      return [200, { value: { ...value, capabilities } }];
    }, driver);
    const cwd = project(
      { A: methods },
      { grid: 'lab', grids: { lab: { url } }, browser: 'it', browsers: { it: browser } },
    );
    const ran = await selenaut(cwd, ['run', '--workers', '1']);
    return { ...ran, seen, verdicts: ran.results ? verdicts(ran.results) : ran.output };
  }

  const PHONES = {
    'says so only when it is asked to resize': [
      'safari',
      {},
      [500, w3cError('unknown error', 'Method is not implemented')],
    ],
    'says so in its capabilities': ['chrome', { setWindowRect: false }, [500, w3cError('unsupported operation', 'No')]],
  };
  for (const [how, [name, capabilities, refusal]] of Object.entries(PHONES)) {
    it(`runs clean tests on a phone with one fixed window, which ${how}${extendedIf(name === 'chrome')}`, async () => {
      const ran = await run(
        {
          testOne: `${PASS} await this.browser.evaluate('sessionStorage.a = 1'); await this.browser.newWindow();`,
          testTwo: `${OPEN} expect(await this.browser.evaluate('[sessionStorage.length, innerWidth]')).to.eql([0, 500]);`,
        },
        { name },
        { browserName: name, ...capabilities },
        ({ command }) => (/^POST \/window\/(rect|new)/.test(command) ? refusal : undefined),
      );
      expect(ran.verdicts, ran.output).to.eql(['testOne failed: failed', 'testTwo passed: passed']);
      expect(ran.output).to.contain('The webdriver channel does not support opening a window');
    });
  }

  it("looks again when geckodriver's sandbox has gone with its document", async () => {
    const refusals = [
      [500, w3cError('javascript error', 'NS_ERROR_OUT_OF_MEMORY) [nsIXPCComponents_Utils.evalInSandbox]')],
    ];
    const ran = await run(
      { testIt: `${OPEN} await expect(this.browser.find('body')).to.be.present();` },
      { name: 'firefox', channel: 'webdriver' },
      { browserName: 'firefox' },
      ({ body }) => (JSON.stringify(body ?? '').includes('__selenaut.wait(') ? refusals.pop() : undefined),
    );
    expect(ran.verdicts, ran.output).to.eql(['testIt passed: passed']);
    expect(refusals).to.eql([]);
  });

  /** Where the real geckodriver cannot be had, the stand-in reports cookies as that does. */
  async function runOnGeckodriver(methods) {
    const browser = { name: 'firefox', channel: 'webdriver' };
    if (CAN_HAVE_GECKODRIVER) {
      const cwd = project({ A: methods }, { browser: 'it', browsers: { it: browser } });
      const ran = await selenaut(cwd, ['run', '--workers', '1'], await withGeckodriver());
      return { ...ran, verdicts: ran.results ? verdicts(ran.results) : ran.output };
    }
    return run(methods, browser, { browserName: 'firefox' }, async ({ command }, forward) => {
      if (command !== 'GET /cookie') return undefined;
      const [status, { value }] = await forward();
      return [status, { value: value.map((cookie) => ({ ...cookie, sameSite: 'None' })) }];
    });
  }

  it("reuses a sign-in whose cookie has no SameSite, and keeps a cross-site frame's storage from the next test @extended", async () => {
    const site = await servePages({
      '/in': (_, response) => response.writeHead(200, { 'set-cookie': 'sid=7' }).end('In'),
      '/who': (request, response) => response.end(`[${request.headers.cookie}]`),
      '/outer': (_, response) =>
        response
          .writeHead(200, { 'content-type': 'text/html' })
          .end(`<iframe src="${site.url.replace('127.0.0.1', 'localhost')}/inner"></iframe>`),
      '/inner': `<script>document.write(localStorage.a ?? 'none'); localStorage.a = 'left'</script>`,
    });
    const signIn = `await this.browser.signInOnce('me', () => this.browser.open('${site.url}/in'));`;
    const who = `await this.browser.open('${site.url}/who'); await expect(this.browser).to.have.text('[sid=7]');`;
    const outer = `await this.browser.open('${site.url}/outer');`;
    const ran = await runOnGeckodriver({
      testLeaves: signIn + outer + who,
      testFinds: `${signIn} ${who} ${outer} await expect(this.browser.frame('iframe').find('body')).to.have.text('none');`,
    }).finally(site.close);
    expect(ran.verdicts, ran.output).to.eql(['testLeaves passed: passed', 'testFinds passed: passed']);
    expect(site.requests.filter((request) => request === 'GET /in')).to.have.length(1);
  });
});

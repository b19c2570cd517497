import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { run, site } from './harness.js';

const page = (html) => `<!doctype html><title>Page</title>${html}`;
const PAGES = {
  'public/load.html': page(`<script>throw new Error('at load')</script>`),
  'public/reject.html': page(`<script>Promise.reject(new Error('rejected'))</script>`),
  'public/frame.html': page(`<iframe></iframe><script>
    document.querySelector('iframe').src = 'http://localhost:' + location.port + '/load.html'</script>`),
  'public/actions.html': page(`<button id="boom" onclick="throw new Error('clicked')">a</button>
    <button id="popup" onclick="window.open('/load.html')">b</button>`),
  'public/allowed.html': page(
    `<script>throw new Error('ResizeObserver loop')</script><script>throw new Error('ad 12')</script>`,
  ),
  'public/noisy.html': page(`<script>console.warn('careful')</script><img src="/missing.png">`),
  'public/late.html': page(
    `<script>const p = Promise.reject(new Error('handled'))</script><button onclick="p.catch(() => {})">a</button>`,
  ),
  'newer.json': { version: 3 },
  'damaged.json': '{"version":1,"cookies":[{"value": token-abcdef',
};
const FILE = 'specs/a.spec.js';
const SPEC = `import { TestCase, expect } from 'selenaut';
export class Errors extends TestCase {
  async testLoad() { await this.browser.open('/load.html'); }
  async testRejection() { await this.browser.open('/reject.html'); }
  async testFrame() { await this.browser.open('/frame.html'); }
  async testPopup() {
    await this.browser.open('/actions.html');
    await expect(await this.browser.popup(() => this.browser.find('#popup').click())).to.have.title('Page');
  }
  async testLastClick() { await this.browser.open('/actions.html'); await this.browser.find('#boom').click(); }
  async testAllowed() { await this.browser.open('/allowed.html'); }
  async testNoisy() { await this.browser.open('/noisy.html'); }
  async testHandledLate() { await this.browser.open('/late.html'); await this.browser.find('button').click(); }
  async testBlock() {
    await this.browser.open('/');
    await expect(this.browser.find('button')).to.have.text('9', { timeout: 300 }); // block
  }
}
export class State extends TestCase {
  async testSave() {
    await this.browser.open('/');
    await this.browser.evaluate(() => { document.cookie = 'id=1'; localStorage.user = 'ada'; });
    await this.browser.saveState('state/ada.json');
  }
  async testLoad() {
    await this.browser.loadState('state/ada.json');
    await this.browser.open('/');
    expect(await this.browser.evaluate(() => [document.cookie, localStorage.user])).to.eql(['id=1', 'ada']);
  }
  async testNewer() { await this.browser.loadState('newer.json'); }
  async testDamaged() { await this.browser.loadState('damaged.json'); }
}
`;

for (const channel of ['cdp', 'webdriver']) {
  describe(`what pages do, on ${channel}${channel === 'cdp' ? '' : ' @extended'}`, () => {
    let ran;
    before(async () => {
      const pageErrors = { allow: ['ResizeObserver', '/^ad \\d+$/'] };
      ran = await run(site({ ...PAGES, [FILE]: SPEC }, { pageErrors }), undefined, ['--channel', channel]);
    });

    for (const [name, text] of Object.entries({
      Load: 'at load',
      Rejection: 'rejected',
      Frame: 'at load',
      // Plain WebDriver may reach a pop-up only after its load, when Chromium has kept just the error's place.
      Popup: channel === 'cdp' ? 'at load' : '/load.html:1:',
      LastClick: 'clicked',
    }))
      it(`fails for an uncaught error: ${name}`, () =>
        ran.failed(`Errors test${name}`, 'The page had an uncaught error', text));

    it('lets allowed errors pass', () => ran.passed('Errors testAllowed'));

    if (channel === 'cdp') it('accepts a rejection that is handled late', () => ran.passed('Errors testHandledLate'));

    it('reports console output and failed requests', () => {
      ran.passed('Errors testNoisy');
      const lines = ran
        .test('Errors testNoisy')
        .attempts[0].logs.map(({ level, source, text }) => `${level} ${source} ${text}`);
      expect(lines.join('\n'))
        .to.match(/^warn console .*careful/m)
        .and.match(/^warn network (?=.*404).*missing\.png/m);
    });

    it('prints the failure block, and keeps the screenshot and source', () => {
      const block = ran.output.slice(ran.output.lastIndexOf('Expected ')).replace(/^ +/gm, '');
      expect(block).to.match(
        /wanted "9"\nfound +"0"\npage +http:\/\/127\.0\.0\.1:\d+\/\nscreenshot +reports\/Errors\/testBlock\/failure\.png\n/,
      );
      expect(block).to.contain(`at Errors.testBlock (${ran.at(FILE, 'block')}`);
      expect(readFileSync(path.join(ran.out, 'Errors/testBlock/failure.png'), 'latin1').slice(1, 4)).to.equal('PNG');
      expect(ran.read('reports/Errors/testBlock/failure-source.txt')).to.contain('>0</button>');
    });

    it('carries state through a file, and refuses files that it cannot use', () => {
      ran.passed('State testLoad');
      ran.failed('State testNewer', 'newer.json has format version 3, and needs a newer Selenaut');
      ran.failed('State testDamaged', 'damaged.json is not valid JSON');
      expect(ran.output).not.to.contain('token-');
    });
  });
}

describe('pageErrors', () => {
  for (const [action, isShown] of [
    ['warn', true],
    ['ignore', false],
  ])
    it(`passes with "${action}"`, async () => {
      const ran = await run(site({ ...PAGES, [FILE]: SPEC }, { pageErrors: { action } }), undefined, [
        '--grep',
        'Errors.testLoad',
      ]);
      expect(ran.code, ran.output).to.equal(0);
      expect(/WARN +page: .*at load/.test(ran.output), ran.output).to.equal(isShown);
      expect(ran.read('reports/results.json').includes('at load')).to.equal(isShown);
    });
});

import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectShort, run, site } from '../runner/harness.js';
import { extendedIf } from '../support/extended.js';
import { png, readImage } from '../support/images.js';
import { makeProject, selenaut } from '../support/project.js';

const FILES = {
  'public/index.html': `<!doctype html><html lang="en"><title>Card</title><meta name="viewport" content="width=device-width">
<meta http-equiv="content-security-policy" content="default-src 'self'"><link rel="stylesheet" href="a.css">
<main><h1>Card</h1><div class="gap"></div><div id="card"><p id="spin">x</p><p id="slide">y</p><input aria-label="Name"><p id="clock">0</p>
<iframe title="Inner" src="inner.html"></iframe></div></main><script src="a.js"></script>`,
  'public/inner.html':
    '<!doctype html><html lang="en"><title>Inner</title><p>0</p><script>document.querySelector("p").textContent = Math.random()</script>',
  'public/a.js': `setInterval(() => (document.getElementById('clock').textContent = Math.random()), 5);`,
  'public/a.css': `.gap { height: 900px } #card { width: 320px; background: #cde } #spin { animation: move 1s infinite } #slide { animation: move 600s forwards }
@keyframes move { to { translate: 200px } }`,
  'specs/a.spec.js': `import { expect, TestCase } from 'selenaut';
export class Looks extends TestCase {
  card = this.browser.find('#card');
  mask = ['#clock', this.browser.frame('iframe').find('p')];
  async setUp() {
    await this.browser.open('/');
    await this.browser.find('input').click();
    if (process.env.DOT) await this.card.evaluate((card) => (card.querySelector('input').value = '.'));
  }
  async testElement() {
    await expect(this.card).to.matchScreenshot('card', { mask: this.mask, timeout: 300 });
    expect(await this.browser.evaluate(() => [document.getAnimations().some((each) => each.playState === 'running'), document.activeElement.style.caretColor])).to.eql([true, '']);
  }
  testViewport() { return expect(this.browser).to.matchScreenshot('view/port', { mask: this.mask, tolerance: 0.01 }); }
  testPage() { return expect(this.browser).to.matchScreenshot('page', { mask: this.mask, fullPage: true, tolerance: 0.0001 }); }
}
export class Mistakes extends TestCase {
  setUp() { return this.browser.open('/'); }
  testMoving() { return expect(this.browser.find('#card')).to.matchScreenshot('moving', { timeout: 0 }); }
  testOption() { return expect(this.browser).to.matchScreenshot('x', { tolerence: 0.1 }); }
  testTolerance() { return expect(this.browser).to.matchScreenshot('x', { tolerance: 5 }); }
}
export class Audit extends TestCase {
  setUp() { return this.browser.open('/'); }
  addImage = (scope) => scope.evaluate(() => void document.body.append(Object.assign(new Image(9, 9), { id: 'bare' })));
  testClean() { return expect(this.browser).to.be.accessible({ tags: ['wcag2a'] }); }
  async testInFrame() { await this.addImage(this.browser.frame('iframe')); await expect(this.browser).to.be.accessible({ tags: ['wcag2a'], timeout: 0 }); }
  async testLeavesOut() {
    await this.addImage(this.browser);
    await expect(this.browser.find('#card')).to.be.accessible({ tags: ['wcag2a'] });
    await expect(this.browser).to.be.accessible({ tags: ['wcag2a'], exclude: ['#bare'] });
    await expect(this.browser).to.be.accessible({ tags: ['wcag2a'], skip: ['image-alt'] });
  }
  testUnknownTag() { return expect(this.browser).to.be.accessible({ tags: ['wcag2aaaa'] }); }
}`,
};

describe('matchScreenshot', () => {
  const cwd = site(FILES);
  const folder = path.join(cwd, 'snapshots/specs/a.spec.js');
  const looks = (env, ...flags) => run(cwd, 'selenaut run', ['--grep', 'Looks', ...flags], { CI: 'true', ...env });

  it('fails in CI without a baseline, and writes none', async () => {
    (await looks({}, '--grep', 'testElement')).failed(
      'Looks testElement',
      'there is no baseline snapshots/specs/a.spec.js/card.chrome.1280x720.linux.png',
      '--update-snapshots',
    );
    expect(existsSync(folder)).to.equal(false);
  });

  it('writes a baseline for each browser with --update-snapshots, which then matches despite animations, caret and clock', async () => {
    const browsers = ['--browser', 'chrome,firefox', '--workers', '2'];
    for (const flags of [['--update-snapshots'], []]) {
      const { code, output } = await looks({}, ...browsers, ...flags);
      expect(code, output).to.equal(0);
    }
    expect(
      readdirSync(folder).map((name) =>
        name
          .replace(/-\w{6}\./, '.')
          .split('.', 2)
          .join(),
      ),
    ).to.have.members(['card', 'page', 'view-port'].flatMap((name) => [`${name},chrome`, `${name},firefox`]));
  });

  it('notices one full stop, unless the tolerance allows it', async () => {
    const { failed, passed, test } = await looks({ DOT: '1' });
    failed('Looks testElement', 'Expected #card to match the screenshot "card"', 'differ', 'a.spec.js:');
    expect(test('Looks testElement').attempts[0].attachments.map(({ name }) => name)).to.include.members([
      'card: wanted',
      'card: found',
      'card: difference',
    ]);
    passed('Looks testViewport');
  });

  it('refuses a picture that keeps changing, and options that would weaken it', async () => {
    const { failed } = await run(cwd, 'selenaut run', ['--grep', 'Mistakes', '--update-snapshots']);
    failed('Mistakes testMoving', 'it keeps changing');
    failed('Mistakes testOption', 'Did you mean "tolerance"?');
    failed('Mistakes testTolerance', 'tolerance is a share from 0 to below 1, not 5');
  });
});

describe('accessible', () => {
  for (const flags of [
    ['--channel', 'cdp'],
    ['--channel', 'webdriver'],
    ['--browser', 'firefox'],
  ]) {
    it(`audits a page and its frames under a strict CSP, with ${flags.join(' ')}${extendedIf(!flags.includes('cdp'))}`, async () => {
      const { passed, failed } = await run(site(FILES), 'selenaut run', ['--grep', 'Audit', ...flags]);
      passed('Audit testClean');
      passed('Audit testLeavesOut');
      failed('Audit testInFrame', 'Expected the page to be accessible', 'image-alt (critical)', 'iframe >> #bare');
      failed('Audit testUnknownTag', 'Unknown tag "wcag2aaaa"');
    });
  }
});

describe('selenaut diff', () => {
  const GREY = [100, 100, 100, 255];
  let cwd;
  const diff = (...args) => selenaut(cwd, ['diff', ...args]);
  before(async () => {
    cwd = makeProject({
      'a.png': await png(4, 3, () => GREY),
      'b.png': await png(4, 3, (x, y) => (x === 2 && y === 1 ? [100, 100, 101, 255] : GREY)),
      'tall.png': await png(4, 4, (x, y) => (y === 3 ? [0, 0, 0, 0] : GREY)),
      'text.png': 'no image',
    });
  });

  it('writes the changed pixels on a transparent ground, and exits with 1', async () => {
    expect(await diff('a.png', 'b.png', '--out', 'out/d.png')).to.include({
      code: 1,
      output: '1 pixel differs (8.33%)\n',
    });
    const { at, size } = await readImage(path.join(cwd, 'out/d.png'));
    expect([size, at(2, 1), at(1, 1)]).to.eql([
      [4, 3],
      [100, 100, 101, 255],
      [0, 0, 0, 0],
    ]);
  });

  it('exits with 0 for equal images, and within a threshold', async () => {
    expect((await diff('a.png', 'a.png')).code).to.equal(0);
    expect((await diff('a.png', 'b.png', '--threshold', '0.1')).code).to.equal(0);
  });

  it('counts a difference in size, even of transparent pixels', async () => {
    const { code, output } = await diff('a.png', 'tall.png', '--threshold', '0.5');
    expect([code, output]).to.eql([1, 'the size was 4x3 and is 4x4; 4 pixels differ (25.00%)\n']);
  });

  it('refuses what is no image, and writes nothing', async () => {
    const { code, output } = await diff('a.png', 'text.png', '--out', 'none.png');
    expectShort(output, 'text.png is not an image');
    expect([code, existsSync(path.join(cwd, 'none.png'))]).to.eql([2, false]);
  });
});

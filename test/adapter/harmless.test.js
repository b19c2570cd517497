// What a suite has under plain Mocha, it keeps under selenaut mocha.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { withoutSelection } from '../../src/adapter/mocha-args.js';
import { withoutOldServer } from '../../src/adapter/webdriver/moved.js';
import { CAN_HAVE_GECKODRIVER, withGeckodriver } from '../support/geckodriver.js';
import { ROOT, start } from '../support/project.js';
import { servePages } from '../support/site.js';
import { oldProject, PAGES, selenautMocha } from './suite.js';

const held = new EventTarget();
let isHeld;
const MORE_PAGES = {
  '/who': ({ headers: { authorization } }, response) =>
    response
      .writeHead(authorization ? 200 : 401, { 'www-authenticate': 'Basic realm="shop"', 'content-type': 'text/html' })
      .end(authorization && `<title>${atob(authorization.slice(6)).split(':')[0]}</title>`),
  '/headers': ({ headers }, response) => response.end(Object.keys(headers).join()),
  '/held': async (_, response) => {
    held.dispatchEvent(new Event('held'));
    await once(held, 'release');
    response.writeHead(200, { 'set-cookie': 'late=1' }).end();
  },
  '/is-held': (_, response) => void isHeld.then(() => response.end()),
  '/release': (_, response) => {
    held.dispatchEvent(new Event('release'));
    response.end();
  },
  '/plain': `<input id="field"><input id="inline" value="old" onblur="this.remove()"><button disabled>A</button><button disabled>B</button>
    <div style="height:3000px"></div><button id="far">Far</button><div style="height:3000px"></div>
    <script>seen = []; for (const type of ['click', 'input', 'change', 'focusin', 'focusout', 'keydown'])
      addEventListener(type, ({ target }) => seen.push([type, target.id, Math.round(scrollY)]), true)</script>`,
  '/files': '<input type="file"><a href="data:text/plain,Saved" download="note.txt">Save</a>',
};

const suiteOf = (body, builder = 'builder()') => `import assert from 'node:assert/strict';
  import fs from 'node:fs';
  import path from 'node:path';
  import { By, until } from 'selenium-webdriver';
  import chrome from 'selenium-webdriver/chrome.js';
  import remote from 'selenium-webdriver/remote/index.js';
  import support from '../support.cjs';
  const { builder, url } = support;
  it('works', async () => {
    const driver = await ${builder}.build();
    try { ${body} } finally { await driver.quit(); }
  });`;

describe('selenaut mocha does no harm', () => {
  let site;
  before(async () => (site = await servePages({ ...PAGES, ...MORE_PAGES })));
  after(() => site.close());

  async function passes(project, args, env) {
    const run = await selenautMocha(project, args, { SITE: site.url, ...env });
    expect(run.code, run.output).to.equal(0);
    expect(Object.values(run.verdicts)).to.include('passed');
    return run;
  }
  const projectOf = (suite, files) => oldProject(['drivers.cjs'], { 'own/a.mjs': suite, ...files });

  it('keeps no browser that may not be clean @extended', async () => {
    isHeld = once(held, 'held');
    expect(Object.keys((await passes(oldProject(['leftovers.cjs']))).verdicts)).to.have.length(4);
  });

  it('acts as the driver does with --steady where nothing is in the way, and leaves a test its time @extended', async () => {
    const project = oldProject(['unhindered.cjs']);
    const seen = () => JSON.parse(readFileSync(path.join(project, 'seen.json'), 'utf8'));
    const mocha = path.join(ROOT, 'node_modules/mocha/bin/mocha.js');
    const plain = await start(project, process.execPath, [mocha], {
      SITE: site.url,
      SE_OFFLINE: 'true',
      SE_AVOID_STATS: 'true',
    }).done;
    expect(plain.code, plain.output).to.equal(0);
    const underMocha = seen();
    const { results } = await passes(project, ['--steady']);
    expect(seen()).to.eql(underMocha).and.to.have.nested.property('0.0.0', 'focusin');
    expect(results.warnings.join()).to.match(/unhindered\.cjs:\d+.*waited in vain, since it is disabled/);
  });

  it("marks a caught error, runs a script with inner functions, and repeats Mocha's arguments", async () => {
    const body = `await driver.get(url);
      assert.equal(await driver.executeScript(function () { return __name(() => 7, 'inner')(); }), 7);
      await driver.findElement(By.id('banner')).catch(() => {});
      await driver.findElement(By.id('absent'));`;
    const { test, out, output } = await selenautMocha(
      projectOf(suiteOf(body)),
      ['own/a.mjs', '--slow', '900', '-g', 'works'],
      { SITE: site.url },
    );
    const [{ steps, attachments }] = test('works').attempts;
    const failed = steps
      .filter((step) => step.failed)
      .map(({ title, error, caught }) => [title, error.split(':')[0], caught]);
    expect(failed, output).to.eql([
      ['find id=banner', 'NoSuchElementError', true],
      ['find id=absent', 'NoSuchElementError', undefined],
    ]);
    const text = readFileSync(path.join(out, attachments.find(({ name }) => name === 'failure').path), 'utf8');
    expect(text)
      .to.contain('npx selenaut mocha own/a.mjs --slow 900 --fgrep works')
      .and.match(/find id=banner.*\n?.*caught/);
  });

  it("leaves the files of the suite's own reporter, in this run and the next", async () => {
    const project = oldProject([], { 'test/a.js': `it('passes', () => {});` });
    for (const round of [1, 2]) {
      const { out, results } = await passes(project, [
        '--reporter',
        'xunit',
        '--reporter-option',
        'output=reports/junit.xml',
      ]);
      expect(readFileSync(path.join(out, 'junit.xml'), 'utf8'), `round ${round}`).to.contain('name="Mocha Tests"');
      expect(results.warnings.join()).to.contain("reports/junit.xml is another program's");
    }
  });

  it("keeps the suite's download folder under --browser @extended", async () => {
    const options = `builder().setChromeOptions(new chrome.Options().setUserPreferences({ 'download.default_directory': path.resolve('saved') }))`;
    const body = `await driver.get(url + '/files');
      await driver.findElement(By.css('a')).click();
      await driver.wait(() => fs.existsSync('saved/note.txt'), 20000);`;
    const project = projectOf(suiteOf(body, options));
    await passes(project, ['own/a.mjs', '--browser', 'chrome']);
    expect(readdirSync(path.join(project, 'saved'))).to.eql(['note.txt']);
  });

  it("keeps the suite's file detector under --grid @extended", async () => {
    const body = `await driver.get(url + '/files');
      driver.setFileDetector(new remote.FileDetector());
      await driver.findElement(By.css('input')).sendKeys(path.resolve('package.json'));
      assert.equal(await driver.executeScript('return document.querySelector("input").files[0].name'), 'package.json');`;
    const project = projectOf(suiteOf(body), { 'config/selenaut.json': { grids: { own: { autoStart: true } } } });
    const { test } = await passes(project, ['own/a.mjs', '--grid', 'own', '--browser', 'chrome']);
    expect(test('works').attempts[0].steps.map(({ title }) => title)).to.include('upload file');
  });

  if (CAN_HAVE_GECKODRIVER)
    it("leaves the suite's dialogs open on Firefox @extended", async () => {
      const body = `await driver.get(url);
        await driver.executeScript('setTimeout(() => (document.title = confirm("Sure?")))');
        await (await driver.wait(until.alertIsPresent(), 20000)).accept();
        await driver.wait(until.titleIs('true'), 20000);`;
      await passes(projectOf(suiteOf(body)), ['own/a.mjs', '--browser', 'firefox'], await withGeckodriver());
    });

  it("hands another Grid nothing of the suite's old server", () => {
    const old = 'https://ada:s3cret@old.example.com/wd/hub';
    const wanted = {
      browserName: 'chrome',
      'se:remoteUrl': old,
      'cloud:options': { username: 'ada', accessKey: 'k', pass: 's3cret', hub: 'https://old.example.com/', build: '7' },
    };
    const moved = (url) => withoutOldServer(wanted, old, { url });
    expect(moved('http://127.0.0.1:4444')).to.eql({ browserName: 'chrome', 'cloud:options': { build: '7' } });
    expect(moved('https://old.example.com/wd/hub')['cloud:options']).to.eql(wanted['cloud:options']);
  });

  it('repeats only the arguments that choose no tests', () => {
    const args = ['-r', 'hooks.js', 'test/a.js', '--grep=pays', '-i', '--exit', '--timeout', '5s', '-f', 'x'];
    expect(withoutSelection(args)).to.eql(['-r', 'hooks.js', '--exit', '--timeout', '5s']);
  });
});

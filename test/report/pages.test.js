// Selenaut makes a report, and then tests that report from disk.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { run, site } from '../runner/harness.js';
import { makeProject, selenaut } from '../support/project.js';
import { viewerLogs } from './samples.js';

const HOSTILE = '</script><img src=x onerror="document.title=`hacked`"> @all [link](x)';

const SUBJECT = {
  'public/index.html': `<!doctype html><title>Home</title><h1></h1><label>Password <input type="password"></label>
<button onclick="console.log('saving', document.querySelector('input').value); fetch('/missing'); this.textContent = 'Saved'">Save</button>
<script>document.querySelector('h1').textContent = localStorage.text; fetch('/index.html?loaded'); top.ranInViewer = true;</script>`,
  'specs/subject.spec.js': `import { expect, test, TestCase } from 'selenaut';
let attempts = 0;
export class Shop extends TestCase {
  async setUp() { await this.browser.open('/'); }
  @test({ retries: 1 })
  async saves() {
    await this.browser.find('label=Password').fill('hunter2-secret');
    await this.step('Save it', () => this.browser.find('role=button').click());
    await expect(this.browser.find('role=button')).to.have.text('Stored', { timeout: 200 });
  }
  @test({ title: ${JSON.stringify(HOSTILE)} })
  hostile() { throw new Error(${JSON.stringify(HOSTILE)}); }
  @test({ retries: 1, tags: ['shaky'] })
  wobbles() { if (attempts++ === 0) throw new Error('Not yet'); }
  async testLooks() {
    await expect(this.browser).to.matchScreenshot('home');
    await this.browser.find('role=button').click();
    await expect(this.browser).to.matchScreenshot('home', { timeout: 0 });
  }
  testPasses() {}
}`,
};

const READER = `import { expect, TestCase } from 'selenaut';
export class Report extends TestCase {
  static options = { browser: ['light', 'dark'] };
  find = (locator) => this.browser.find(locator);
  async setUp() { await this.browser.open('index.html'); }
  async tabTo(locator) {
    for (let count = 0; count < 40; count++) {
      await this.browser.press('Tab');
      if (await locator.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error('The keyboard does not reach ' + locator);
  }
  async testVerdictAndScheme() {
    await expect(this.find('h1')).to.have.text('The build is not good');
    await expect(this.find('h2')).to.have.text(['New failures 3', 'Flaky 1', 'All tests']);
    await expect(this.find('role=region[name="New failures"]')).to.contain.text(${JSON.stringify(HOSTILE)});
    await expect(this.browser).to.have.title('The build is not good: 3 new failures, 1 flaky test');
    const red = await this.browser.evaluate(() => Number(/\\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(red < 128).to.equal(this.config.browser.alias === 'dark');
    await expect(this.browser).to.be.accessible();
  }
  async testSearchesAndFiltersByKeyboard() {
    await this.browser.press('/');
    await this.browser.type('@shaky');
    await expect(this.find('tbody th')).to.contain.text('wobbles');
    await this.find('role=searchbox').fill('');
    await this.browser.press('Tab');
    await this.browser.type('pas');
    await expect(this.find('tbody th')).to.contain.text('testPasses');
    await expect(this.find('role=status')).to.have.text('1 of 5 tests');
  }
  async testListsTheCausesFirst() {
    const causes = this.find('role=navigation[name="Causes"]').find('role=link');
    await expect(causes).to.have.count(4);
    await expect(causes.last()).to.be.inViewport();
    await causes.last().click();
    await expect(this.find('article:target h3')).to.have.text('Not yet');
  }
  async testSearchesByNameAndBrowserAlsoAfterBack() {
    await this.find('role=searchbox').fill('Shop.saves chrome');
    await this.find('role=combobox').select('failed');
    await expect(this.find('role=status')).to.have.text('1 of 5 tests');
    // So that the page is loaded again, and its fields are put back.
    await this.browser.evaluate(() => addEventListener('unload', () => {}));
    await this.find('#all').find('link=Trace').click();
    await expect(this.browser).to.have.url(/trace/);
    await this.browser.back();
    await expect(this.find('role=combobox')).to.have.value('failed');
    await expect(this.find('role=status')).to.have.text('1 of 5 tests');
  }
  async testSlider() {
    const card = this.find('article').filter({ text: 'testLooks' });
    await this.tabTo(card.find('summary'));
    await this.browser.press('Enter');
    await this.tabTo(card.find('role=slider'));
    await this.browser.press('End');
    await expect(card.find('.comparison')).to.have.attribute('style', '--split: 100%;');
    const widths = await card.evaluate((card) => Promise.all([...card.querySelectorAll('img')].map((image) => image.decode().then(() => image.naturalWidth))));
    expect(widths).to.eql([1280, 1280, 1280]);
  }
  async testTrace() {
    await this.tabTo(this.find('article').filter({ text: 'saves' }).find('link=Trace 2'));
    await this.browser.press('Enter');
    await expect(this.find('header')).to.contain.text(/attempt 2 of 2 · chrome/);
    await expect(this.find('link=Report')).to.have.attribute('href', '../../../index.html');
    expect(await this.browser.evaluate(() => document.documentElement.scrollHeight - innerHeight)).to.equal(0);
    const tab = (name) => this.find('role=tab').filter({ text: name }).click();
    const step = this.find('role=tabpanel');
    await this.browser.press('ArrowUp');
    await expect(this.find('role=option[selected]')).to.contain.text('click role=button');
    await this.browser.press('End');
    await tab('Step');
    await expect(step).to.contain.text(/Outcome failed Error AssertionError: Expected role=button to have text after [.0-9]+ s Time .* Source specs\\/subject.spec.js:9:\\d+ Locator role=button/);
    await this.tabTo(this.find('role=listbox'));
    await this.browser.press('ArrowUp');
    await expect(step.find('h2')).to.have.text('click role=button');
    expect(await step.find('img').first().attribute('src')).not.to.equal(await step.find('img').last().attribute('src'));
    await tab('Console');
    for (const line of ['saving ***', /missing.*404/]) await expect(step).to.contain.text(line);
    await tab('Requests');
    await expect(step).to.contain.text(/200 \\d+ ms GET \\S*loaded/);
    await tab('Error');
    await this.find('summary').click();
    await expect(this.find('details')).to.contain.text('top.ranInViewer = true');
    expect(await this.browser.evaluate('window.ranInViewer')).to.equal(undefined);
    // The traced page has faults of its own, which the audit finds though its frame runs no script.
    await expect(this.browser).to.be.accessible({ exclude: ['iframe'] });
    const audit = await expect(this.browser).to.be.accessible({ timeout: 0 }).catch(({ message }) => message);
    expect(audit).to.contain('empty-heading');
  }
}`;

describe('index.html and traces', () => {
  let subject;
  before(async () => (subject = await run(site(SUBJECT, { snapshots: 'baselines' }), 'selenaut run', [], { CI: '' })));

  it('work from disk, light and dark, by keyboard', async () => {
    const browsers = {
      light: { name: 'chrome' },
      dark: { name: 'chrome', args: ['--blink-settings=preferredColorScheme=0'] },
    };
    const config = { baseUrl: `${pathToFileURL(subject.out)}/`, browsers, browser: 'light' };
    const { code, output, results } = await selenaut(
      makeProject({ 'config/selenaut.json': config, 'specs/a.spec.ts': READER }),
      ['run'],
    );
    expect(code, output).to.equal(0);
    expect(results.tests).to.have.length(12);
    expect(viewerLogs(results)).to.eql([]);
  });

  it('hold pictures of steps only for a retry, and no secret', () => {
    const traces = subject
      .test('Shop saves')
      .attempts.map(({ attachments }) => subject.read(`reports/${attachments.at(-1).path}`));
    expect(traces.map((html) => html.includes('"before":{'))).to.eql([false, true]);
    expect(traces[0]).to.contain('"failure":{"image":0,"page":0');
    for (const text of [...traces, subject.read('reports/index.html')]) expect(text).not.to.contain('hunter2');
    expect(subject.test('Shop testPasses').attempts[0].attachments).to.eql([]);
  });

  it('trace a passing test with --trace on, on every channel @extended', async () => {
    for (const channel of ['webdriver', 'bidi']) {
      const { test, read } = await run(site(SUBJECT), 'selenaut run', [
        '--grep',
        'Passes',
        '--trace',
        'on',
        '--channel',
        channel,
      ]);
      expect(read(`reports/${test('Shop testPasses').attempts[0].attachments[0].path}`)).to.contain('"after":');
    }
  });

  it('keep text as text in summary.md', () => {
    const summary = subject.read('reports/summary.md');
    expect(summary).to.contain('&lt;/script&gt;&lt;img src=x').and.contain('@\u2060all \\[link\\](x)');
    expect(summary).to.contain(`\`\` ${HOSTILE} \`\``);
  });

  it('open with selenaut report', async () => {
    const opener = path.join(subject.cwd, 'opener');
    writeFileSync(opener, '#!/bin/sh\necho "$1" > opened\n');
    chmodSync(opener, 0o755);
    expect((await selenaut(subject.cwd, ['report'], { BROWSER: opener })).code).to.equal(0);
    expect(subject.read('opened').trim()).to.equal(pathToFileURL(path.join(subject.out, 'index.html')).href);
    expect((await selenaut(makeProject(), ['report'])).output).to.contain('There is no report at');
  });

  it("never replace a user's own index.html", async () => {
    const cwd = site(SUBJECT);
    const { code, output } = await selenaut(cwd, ['run', '--out', 'public']);
    expect([code, readFileSync(path.join(cwd, 'public/index.html'), 'utf8')]).to.eql([2, SUBJECT['public/index.html']]);
    expect(output).to.contain("index.html is not Selenaut's");
  });
});

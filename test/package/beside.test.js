// Selenaut beside what a project has already: its locked versions, its Mocha, and its runner. All come from the registry.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { PAGES, SUPPORT } from '../adapter/suite.js';
import { outcome, SITE } from '../launch/script.js';
import { makeProject, ROOT, start } from '../support/project.js';
import { servePages } from '../support/site.js';
import { INSTALL, nodeOf, npx, run, tarball } from './packing.js';

const INSTALL_MS = 600_000;
const OFFLINE = { SE_OFFLINE: 'true', SE_AVOID_STATS: 'true' };
const versionIn = (project, name) =>
  JSON.parse(readFileSync(path.join(project, 'node_modules', name, 'package.json'), 'utf8')).version;

function write(project, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(project, name)), { recursive: true });
    writeFileSync(path.join(project, name), text);
  }
}

/** By the file that each names in its first line. */
function recipes() {
  const page = readFileSync(path.join(ROOT, 'docs/other-runners.md'), 'utf8');
  return Object.fromEntries(
    [...page.matchAll(/^```js\n\/\/ (\S+)\n([^]*?)^```/gm)].map(([, name, code]) => [name, code]),
  );
}

const BODIES = `
  const passes = async ({ browser }) => { await browser.open('/'); await expectPage(browser).to.have.title('Home'); };
  const fails = async ({ browser }) => { await browser.open('/'); await expectPage(browser.find('role=status')).to.have.text(/Closed/, { timeout: 100 }); };
  const meetsPageError = ({ browser }) => browser.open('/noisy.html');
  let tries = 0;
  const isFlaky = async () => expect(++tries).toBe(2);`;
const VERDICTS = { passes: 'passed', fails: 'failed', 'meets a page error': 'failed', 'is flaky': 'flaky' };

const JEST = `const { expect: expectPage } = require('selenaut');
  const { withBrowser } = require('../with-browser.cjs');${BODIES}`;
const VITEST = `import { expect as expectPage } from 'selenaut';
  import { expect } from 'vitest';
  import { test } from '../selenaut.mjs';${BODIES}`;
const SUITES = {
  'jest/a.test.js': `${JEST} test('passes', withBrowser(passes)); test('fails', withBrowser(fails));`,
  'jest/b.test.js': `${JEST} test('meets a page error', withBrowser(meetsPageError));`,
  'jest/c.test.js': `${JEST} jest.retryTimes(1); test('is flaky', withBrowser(isFlaky));`,
  'jest-esm/a.test.mjs': `import { expect as expectPage, launch } from 'selenaut';${BODIES}
    test('fails', async () => {
      const selenaut = await launch();
      const test = await selenaut.begin('fails');
      const error = await fails(test).catch((thrown) => thrown);
      await test.end(error);
      await selenaut.close();
      throw error;
    }, 60000);`,
  'vitest/a.test.mjs': `${VITEST} test.concurrent('passes', ({ web }) => passes(web)); test.concurrent('fails', ({ web }) => fails(web));`,
  'vitest/b.test.mjs': `${VITEST} test('meets a page error', ({ web }) => meetsPageError(web));
    test('is flaky', { retry: 1 }, ({ web }) => isFlaky(web));
    test('is skipped', ({ web, skip }) => skip(web.config.browser.name));`,
  'features/shop.feature': `Feature: Shop
    @smoke
    Scenario: passes
      Given I open "/"
      Then the status is "Ready"
    Scenario: fails
      Given I open "/"
      Then the status is "Closed"
    Scenario: meets a page error
      Given I open "/noisy.html"
    @flaky
    Scenario: is flaky
      Then it works the second time
    Scenario: is not written
      Then nobody has defined this`,
  'features/steps.cjs': `const { Given } = require('@cucumber/cucumber');
    const { expect } = require('selenaut');
    let tries = 0;
    Given('I open {string}', function (url) { return this.test.browser.open(url); });
    Given('the status is {string}', function (text) { return expect(this.test.browser.find('role=status')).to.have.text(text, { timeout: 100 }); });
    Given('it works the second time', () => void expect(++tries).to.equal(2));`,
};

describe('The recipes of docs/other-runners.md, with the real runners @extended', () => {
  let project;
  const under = async (...args) => {
    const ran = await outcome(project, start(project, process.execPath, args));
    expect(ran.code, ran.output).to.equal(1);
    expect(ran.survivors()).to.eql([]);
    expect(
      ran.tests.fails?.attempts[0].attachments.map(({ name }) => name),
      ran.output,
    ).to.include('trace');
    return ran;
  };

  before(async function () {
    this.timeout(INSTALL_MS);
    const config = { webServer: { static: 'public' } };
    project = makeProject({ 'package.json': {}, 'config/selenaut.json': config, ...SITE, ...SUITES, ...recipes() });
    await run(project, 'npm', [
      ...INSTALL,
      '--save-dev',
      await tarball(),
      'jest@30',
      'vitest@4',
      '@cucumber/cucumber@12',
    ]);
  });

  it('are under 20 lines each', () => {
    const lengths = Object.values(recipes()).map((code) => code.trimEnd().split('\n').length);
    expect(lengths.map((lines) => lines < 20)).to.eql([true, true, true]);
  });

  for (const workers of ['--runInBand', '--maxWorkers=2'])
    it(`give one report under Jest with ${workers}`, async () => {
      const { statuses, output } = await under('node_modules/.bin/jest', '--roots', 'jest', '--no-cache', workers);
      expect(statuses, output).to.eql(VERDICTS);
      expect(output)
        .to.match(/Tests: +2 failed, 2 passed/)
        .and.not.match(/did not exit|failed to exit/);
    });

  it("work by import in Jest's ESM mode", async () => {
    const args = ['--roots', 'jest-esm', '--testMatch', '**/*.mjs', '--transform', '{}'];
    const { tests } = await under('--experimental-vm-modules', 'node_modules/jest/bin/jest.js', ...args);
    expect(tests.fails.attempts[0].errors[0].message).to.contain('found  "Ready"');
  });

  it('give one report under Vitest', async () => {
    const { statuses, output } = await under(
      'node_modules/.bin/vitest',
      'run',
      '--dir',
      'vitest',
      '--maxWorkers=2',
      '--testTimeout=60000',
      '--no-color',
    );
    expect(statuses, output).to.eql({ ...VERDICTS, 'is skipped': 'skipped' });
    expect(output).to.match(/Tests +2 failed \| 2 passed \| 1 skipped/);
  });

  it("give one report under Cucumber, with the scenarios' steps", async () => {
    const { statuses, tests, output } = await under(
      'node_modules/.bin/cucumber-js',
      '--parallel',
      '2',
      '--retry',
      '1',
      '--retry-tag-filter',
      '@flaky',
    );
    expect(statuses, output).to.eql({ ...VERDICTS, 'is not written': 'failed' });
    expect(output).to.match(/5 scenarios \(.*2 passed/);
    expect(tests.fails.attempts[0].steps.map(({ depth, title, failed }) => [depth, title, failed])).to.eql([
      [0, 'I open "/"', undefined],
      [1, 'open /', undefined],
      [0, 'the status is "Closed"', true],
      [1, 'expect role=status to have text "Closed"', true],
    ]);
    expect([tests.passes.id, tests.passes.tags]).to.eql(['features/shop.feature:Shop.passes [chrome]', ['smoke']]);
  });
});

describe('A project that has its own versions @extended', () => {
  const LOCKED = {
    'selenium-webdriver': '4.27.0',
    '@types/selenium-webdriver': '4.1.27',
    chai: '4.4.1',
    mocha: '8.4.0',
    ws: '8.18.0',
  };
  let project, site;
  const suite = async (env = {}) => {
    const running = start(project, 'npx', ['--no', '--', 'selenaut', 'mocha', '--steady'], {
      SITE: site.url,
      ...OFFLINE,
      ...env,
    });
    const { code, output, statuses } = await outcome(project, running);
    expect(code, output).to.equal(0);
    expect(Object.values(statuses)).to.eql(Array(6).fill('passed'));
  };

  before(async function () {
    this.timeout(INSTALL_MS);
    site = await servePages(PAGES);
    const fixture = (name) => [`test/${name}`, readFileSync(path.join(ROOT, 'test/adapter/suites', name))];
    project = makeProject({
      'package.json': {},
      '.mocharc.json': { timeout: 60_000 },
      'config/selenaut.json': { timeout: 4000 },
      'support.cjs': SUPPORT,
      ...Object.fromEntries(['drivers.cjs', 'steady.cjs'].map(fixture)),
    });
    await run(project, 'npm', [...INSTALL, '--save-dev', ...Object.entries(LOCKED).map((each) => each.join('@'))]);
    await run(project, 'npm', [...INSTALL, '--save-dev', await tarball()]);
  });
  after(() => site.close());

  it('keeps each of them when Selenaut is installed', () => {
    expect(Object.fromEntries(Object.keys(LOCKED).map((name) => [name, versionIn(project, name)]))).to.eql(LOCKED);
  });

  it('runs under its Mocha 8', () => suite());

  it('runs under Mocha 9, with the newest selenium-webdriver on Node 22', async function () {
    this.timeout(INSTALL_MS);
    const env = { PATH: (await nodeOf(22)) + path.delimiter + process.env.PATH };
    await run(project, 'npm', [...INSTALL, '--save-dev', 'mocha@9', 'selenium-webdriver@latest'], env);
    expect(parseInt(versionIn(project, 'selenium-webdriver').slice(2))).to.be.above(46);
    await suite(env);
  });

  it('runs class specs on its selenium-webdriver 4.0, the oldest that Selenaut accepts', async function () {
    this.timeout(INSTALL_MS);
    await run(project, 'npm', [...INSTALL, '--save-dev', 'selenium-webdriver@4.0.0']);
    await run(project, 'npm', ['dedupe', '--no-audit', '--no-fund', '--prefer-offline']);
    expect(existsSync(path.join(project, 'node_modules/selenaut/node_modules/selenium-webdriver'))).to.equal(false);
    write(project, {
      'specs/home.spec.js': `const { expect, TestCase } = require('selenaut');
        exports.Home = class Home extends TestCase {
          async testTypes() {
            await this.browser.open('${site.url}');
            await this.browser.find('#user').fill('Ada');
            await expect(this.browser.find('#user')).to.have.value('Ada');
          }
        };`,
    });
    expect(await npx(project, ['selenaut', 'run', '--channel', 'webdriver']))
      .to.contain('1 passed')
      .and.not.contain('Warning');
  });

  it('is told that Mocha 7 is too old', async () => {
    write(project, {
      'node_modules/mocha/package.json': JSON.stringify({ version: '7.2.0', bin: { mocha: 'bin/mocha' } }),
    });
    const refusal = await npx(project, ['selenaut', 'mocha']).catch((error) => error.message);
    expect(refusal).to.contain('needs Mocha 8 or later, and this project has 7.2.0');
  });
});

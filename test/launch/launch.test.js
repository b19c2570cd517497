import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { freePort } from '../../src/session/ports.js';
import { oldProject, PAGES } from '../adapter/suite.js';
import { startGrid } from '../support/grid.js';
import { eventually, readResults, start } from '../support/project.js';
import { servePages } from '../support/site.js';
import { outcome, scriptProject, startScript } from './script.js';

const WAITS = `const selenaut = await launch();
  await (await selenaut.begin('finishes')).end();
  const test = await selenaut.begin('is open');
  await test.browser.open('data:text/html,Hello');
  fs.writeFileSync('waiting', '');
  setInterval(() => {}, 1000);`;

async function killWhenWaiting(cwd) {
  const running = startScript(cwd);
  await eventually(() => existsSync(path.join(cwd, 'waiting')), 'the test', 60_000);
  running.child.kill('SIGKILL');
  await eventually(() => running.survivors().length === 0, 'every process to end', 60_000);
  return outcome(cwd, running);
}

describe('launch()', () => {
  it('isolates tests that are open at once, lays each step to its own, and ends all that it started', async () => {
    const cwd = scriptProject(`
      class Home extends Page { static path = '/'; name = this.find('label=Name'); }
      const selenaut = await launch({ build: 'b7' });
      const [a, b] = await Promise.all([selenaut.begin('a @smoke'), selenaut.begin('b', { suite: 'Second', tags: ['@slow'] })]);
      const [first, second] = await Promise.all([a.open(Home), b.open(Home)]);
      await a.browser.setCookie({ name: 'who', value: 'a' });
      await b.beginStep('Given a name');
      await Promise.all([first.name.fill('Ada'), second.name.fill('Bo')]);
      await b.endStep();
      assert.deepEqual(await b.browser.cookies(), []);
      let cleanUps = 0;
      a.defer(() => cleanUps++);
      await Promise.all([a.end(), b.end()]);
      assert.equal(cleanUps, 1);
      const again = await selenaut.begin('a @smoke');
      assert.deepEqual(await again.browser.cookies(), []);
      await again.skip('No phone');
      assert.equal(await selenaut.close(), 0);
      await assert.rejects(fetch(a.config.baseUrl));
      await assert.rejects(selenaut.begin('late'), /after close/);`);
    const { code, output, results, statuses, tests, survivors } = await outcome(cwd);
    expect(code, output).to.equal(0);
    expect(statuses).to.eql({ 'a @smoke': 'passed', b: 'passed', 'a @smoke (2)': 'skipped' });
    const steps = (name) => tests[name].attempts[0].steps.map(({ depth, title }) => `${depth} ${title}`);
    expect(steps('a @smoke')).to.eql(['0 open Home', '0 set the cookie who', '0 fill Home.name (label=Name): "Ada"']);
    expect(steps('b')).to.eql([
      '0 open Home',
      '0 Given a name',
      '1 fill Home.name (label=Name): "Bo"',
      '0 read the cookies',
    ]);
    expect([tests.b.id, tests.b.tags, tests['a @smoke'].tags, results.build]).to.eql([
      'script.mjs:Second.b [chrome]',
      ['slow'],
      ['smoke'],
      'b7',
    ]);
    expect(output).to.contain('Report: reports/index.html');
    expect(survivors()).to.eql([]);
  });

  it('rejects for what it finds itself, keeps evidence of what it is told, and hides secrets', async () => {
    const cwd = scriptProject(
      `const selenaut = await launch({ timeout: 300 });
      let test = await selenaut.begin('page error');
      await test.browser.open('/noisy.html');
      await assert.rejects(test.end(), /missing is not defined/);
      test = await selenaut.begin('missing await');
      test.browser.open('/');
      await assert.rejects(test.end(), /was not awaited: open/);
      test = await selenaut.begin('verify');
      await test.verify(() => false);
      await assert.rejects(test.end(new Error('also')), /gave false[^]*also/);
      test = await selenaut.begin('error');
      await test.browser.open('/');
      await test.browser.find('#secret').fill('open-sesame');
      const error = await expect(test.browser).to.have.title('open-sesame').catch((thrown) => thrown);
      console.log(error);
      await test.end(error);
      await (await selenaut.begin('message')).end('Error: \\x1b[31mTold\\x1b[39m\\n    at /somewhere.js:1:2');
      test = await selenaut.begin('late');
      await test.end();
      await test.browser.title().catch(() => {});
      test = await selenaut.begin('ended twice');
      await test.end();
      await test.end('It failed after all');
      await assert.rejects(selenaut.close(), /"late" failed after it had ended[^]*after all/);`,
    );
    const { code, output, statuses, tests, results } = await outcome(cwd);
    expect(code, output).to.equal(0);
    expect(Object.values(statuses)).to.eql(Array(7).fill('failed'));
    expect(tests.error.attempts[0].attachments.map(({ name }) => name)).to.include.members([
      'screenshot',
      'trace',
      'failure',
    ]);
    expect(tests.message.attempts[0].errors[0].message).to.equal('Told');
    expect(output + JSON.stringify(results))
      .to.contain('wanted "***"')
      .and.not.contain('open-sesame');
  });

  it('says what has changed since the last pass, and stores views @extended', async () => {
    const cwd = scriptProject(
      `class Home extends Page { static path = '/'; status = this.find('role=status'); }
      const selenaut = await launch({ timeout: 500 });
      const test = await selenaut.begin('is ready');
      const home = await test.open(Home);
      await test.end(await expect(home.status).to.have.text('Ready').catch((error) => error));
      process.exitCode = await selenaut.close();`,
      { pages: { store: true } },
    );
    expect((await outcome(cwd)).code).to.equal(0);
    expect(readdirSync(path.join(cwd, '.selenaut/pages/views'))).to.have.length.above(0);
    writeFileSync(path.join(cwd, 'public/index.html'), '<p role="status">Closed</p>');
    const { code, output, tests } = await outcome(cwd);
    expect(code, output).to.equal(1);
    expect(tests['is ready'].changes.lines.join()).to.contain('Closed');
  });

  it("calls the extensions' hooks, and rejects for one that fails @extended", async () => {
    const extension = `import { defineExtension } from 'selenaut';
      export default defineExtension({
        setUpRun() { console.log('in setUpRun'); return { seed: 7 }; },
        setUpWorker: ({ data }) => console.log('in setUpWorker', data.seed),
        tearDownRun() { throw new Error('planted'); },
        commands: { home: (browser) => browser.open('/') },
      });`;
    const cwd = scriptProject(
      `const selenaut = await launch();
      const test = await selenaut.begin('passes');
      await test.browser.commands.home();
      await test.end();
      await assert.rejects(selenaut.close(), /tearDownRun failed: planted/);`,
      { extensions: ['hooks.mjs'] },
      { 'hooks.mjs': extension },
    );
    const { code, output, results, tests } = await outcome(cwd);
    expect(code, output).to.equal(0);
    expect(output).to.match(/in setUpRun[^]*in setUpWorker 7/);
    expect(tests.passes.attempts[0].steps.map(({ title }) => title)).to.eql(['home', 'open /']);
    expect(results.error).to.contain('planted');
  });

  it('fails a test that was never ended, and closes by itself', async () => {
    const cwd = scriptProject(`const test = await (await launch()).begin('forgotten');\nawait test.browser.open('/');`);
    const { code, output, statuses, survivors } = await outcome(cwd);
    expect([code, statuses], output).to.eql([1, { forgotten: 'failed' }]);
    expect(output).to.contain('was never ended').and.contain('script.mjs:4');
    expect(survivors()).to.eql([]);
  });

  it('reports what had finished when its process is killed, and leaves nothing running', async () => {
    const { statuses, results } = await killWhenWaiting(scriptProject(WAITS));
    expect(statuses).to.eql({ finishes: 'passed', 'is open': 'not run' });
    expect(results.error).to.contain('ended before it had run every test');
  });

  it("ends a killed process's session on a Grid @extended", async () => {
    const grid = await startGrid({ nodes: 1 });
    try {
      const { results } = await killWhenWaiting(scriptProject(WAITS, { grid: grid.url }));
      expect(results.browsers[0].grid).to.equal(grid.url);
      expect(await grid.sessions()).to.eql([]);
    } finally {
      await grid.stop();
    }
  });

  it('names the cause of a start that fails, and leaves no green report', async () => {
    const cwd = scriptProject(
      `await assert.rejects(launch({ baseURL: '/' }), /baseUrl/);
      await assert.rejects(launch({ browser: 7 }), /"browser" of launch\\(\\) must be a text/);
      await assert.rejects(launch({ browser: 'chrome,firefox' }), /uses one browser/);
      await assert.rejects(launch(), /webServer: .* ended/);`,
      { webServer: { command: 'exit 3', url: 'http://127.0.0.1:9' } },
      { 'reports/results.json': { baseUrls: [], tests: [] } },
    );
    const { code, output, results, survivors } = await outcome(cwd);
    expect([code, results], output).to.eql([0, undefined]);
    await eventually(() => survivors().length === 0, 'the host to end');
  });

  for (const files of [1, 2])
    it(`joins the files of node --test, ${files} at a time, in one report and one run of the history${files === 1 ? '' : ' @extended'}`, async () => {
      const file = (name, title) => `const { after, before, test } = require('node:test');
        const { expect, launch } = require('selenaut');
        let selenaut;
        before(async () => (selenaut = await launch()));
        after(() => selenaut.close());
        test('${name}', async () => {
          const { browser, end } = await selenaut.begin('${name}', { file: __filename });
          await browser.open('/');
          const error = await expect(browser).to.have.title('${title}', { timeout: 100 }).catch((thrown) => thrown);
          await end(error);
          if (error) throw error;
        });`;
      // Two workers could not each have this port.
      const cwd = scriptProject(
        '',
        { webServer: { static: 'public', port: await freePort() } },
        { 'a.test.cjs': file('a', 'Other'), 'b.test.cjs': file('b', 'Home') },
      );
      for (const runs of [1, 2]) {
        const running = start(cwd, process.execPath, [
          '--test',
          `--test-concurrency=${files}`,
          'a.test.cjs',
          'b.test.cjs',
        ]);
        const { code, output, statuses, tests } = await outcome(cwd, running);
        expect([code, statuses], output).to.eql([1, { a: 'failed', b: 'passed' }]);
        expect(tests.a.trend).to.equal(runs === 1 ? 'new' : 'known');
        for (const each of tests.a.attempts[0].attachments)
          expect(existsSync(path.join(cwd, 'reports', each.path))).to.equal(true);
        const records = readdirSync(path.join(cwd, '.selenaut/history')).filter((name) => name.endsWith('.json'));
        const read = (name) => JSON.parse(readFileSync(path.join(cwd, '.selenaut/history', name), 'utf8')).tests.length;
        expect(records.map(read)).to.eql(Array(runs).fill(2));
      }
    });
});

describe('browserOf() outside selenaut mocha', () => {
  it('works on the window that the driver is on, and lets the process end', async () => {
    const site = await servePages(PAGES);
    const cwd = oldProject(['steady.cjs'], {
      'script.cjs': `const assert = require('node:assert/strict');
        const { By } = require('selenium-webdriver');
        const { browserOf, expect, Page } = require('selenaut');
        const { builder, url } = require('./support.cjs');
        class Home extends Page { user = this.find('#user'); other = this.find('link=Other'); }
        (async () => {
          const driver = await builder().build();
          try {
            await driver.get(url);
            assert.throws(() => new Home(driver), /Write new Home\\(browserOf\\(driver\\)\\)/);
            const home = new Home(browserOf(driver));
            await home.user.fill('Ada');
            assert.equal(await driver.findElement(By.id('user')).getAttribute('value'), 'Ada');
            await expect(await home.browser.popup(() => home.other.click())).to.have.title('Other');
            await driver.switchTo().newWindow('tab');
            await driver.get(url + '/late');
            await browserOf(driver).find('#half').click();
            await expect(browserOf(driver).find('#out')).to.have.text('Half');
            await expect(home).to.have.title('Home');
            await driver.executeScript('setTimeout(() => alert("Hi"))');
            await (await driver.wait(require('selenium-webdriver').until.alertIsPresent(), 10000)).accept();
          } finally {
            await driver.quit();
          }
          await assert.rejects(browserOf(driver).title(), /Cannot read the title/);
          console.log('done');
        })();`,
    });
    const env = { SITE: site.url, SE_OFFLINE: 'true', SE_AVOID_STATS: 'true' };
    const { code, output } = await start(cwd, process.execPath, ['script.cjs'], env).done.finally(() => site.close());
    expect([code, output.trim()]).to.eql([0, 'done']);
    expect(readResults(path.join(cwd, 'reports'))).to.equal(undefined);
  });

  it("works through a Grid, on Chrome's headless shell @extended", async () => {
    const grid = await startGrid({ nodes: 1 });
    const cwd = oldProject(['steady.cjs'], {
      'script.mjs': `import { browserOf } from 'selenaut';
        import support from './support.cjs';
        const driver = await support.builder().usingServer('${grid.url}').build();
        try {
          await driver.get('data:text/html,<title>Hello</title>');
          console.log((await driver.getCapabilities()).getBrowserName(), await browserOf(driver).title());
        } finally {
          await driver.quit();
        }`,
    });
    const { code, output } = await startScript(cwd).done.finally(() => grid.stop());
    expect([code, output.trim()]).to.eql([0, 'chrome-headless-shell Hello']);
  });
});

// Run by `npm run test:windows`. The browser is Linux's, on a Grid on loopback.
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { freePort, isListening } from '../../src/session/ports.js';
import { startGrid } from '../support/grid.js';
import { eventually } from '../support/project.js';
import { PACKAGE, selenaut, setUp, startNode, startSelenaut, tearDown, windowsProject } from './wine.js';

const SLOW_MS = 180_000;
const spec = (name, body) => `import { expect, test, TestCase } from 'selenaut';
export class ${name} extends TestCase { ${body} }`;
const statuses = ({ results, output }) => results?.tests.map(({ status }) => status) ?? output;
const hasClosed = (port) => eventually(async () => !(await isListening(port)), `port ${port} to close`, SLOW_MS);
const SERVER = `require('node:http').createServer((_, answer) => answer.end('<title>Up</title>')).listen(process.argv[2], '127.0.0.1');`;

describe("On Windows' Node", function () {
  this.timeout(600_000);
  let grid;
  // Windows' Node cannot tell that the Grid's Chromium runs as root.
  const browsers = { chrome: { args: process.getuid() === 0 ? ['--no-sandbox'] : [] } };
  const project = (files, config) =>
    windowsProject({
      'config/selenaut.json': { grid: grid.url, browsers, workers: 1, webServer: { static: 'public' }, ...config },
      'public/index.html': '<title>Home</title>',
      ...files,
    });

  before(async () => {
    setUp();
    grid = await startGrid({ nodes: 1, slots: 4 });
  });

  after(async () => {
    tearDown();
    await grid?.stop();
  });

  it('the project that init writes passes, also under Mocha', async () => {
    const cwd = windowsProject();
    expect((await selenaut(cwd, ['init'])).code).to.equal(0);
    const config = { grid: grid.url, browsers, webServer: { static: 'public' } };
    writeFileSync(path.join(cwd, 'config/selenaut.json'), JSON.stringify(config));
    for (const command of ['run', 'mocha'])
      expect(statuses(await selenaut(cwd, [command])), command).to.eql(['passed', 'passed', 'passed']);
  });

  it('files are found by patterns with backslashes, and in any case', async () => {
    const files = { 'specs/shop/a.spec.js': spec('A', 'testA() {}'), 'more (old)/b.spec.js': spec('B', 'testB() {}') };
    const cwd = project(files, { specs: ['specs\\**\\*.spec.js'] });
    const { code, output } = await selenaut(cwd, ['list', 'specs\\shop\\*.spec.js', 'SPECS\\Shop', '.\\more (old)\\']);
    expect(code, output).to.equal(0);
    expect(output.match(/^\S.*\.js/gm)).to.eql(Object.keys(files));
    expect(await selenaut(cwd, ['list', 'specs\\*.spec.js'])).to.include({ code: 2 });
  });

  it('reserved names and long paths get their evidence, and a failure its line', async () => {
    const file = `specs/${'deep-folder-'.repeat(8)}/${'deeper-folder-'.repeat(8)}/${'long'.repeat(15)}.spec.ts`;
    const titles = ['NUL', 'a<b>:"c"|d?*\\e', `${'x'.repeat(59)}.y`, 'Zoë '];
    const tests = titles.map(
      (title) =>
        `it(${JSON.stringify(title)}, async function () { await this.browser.open('/'); throw Error('No'); });`,
    );
    const cwd = project({ [file]: `describe('CON', () => {\n${tests.join('\n')}\n});` });
    const ended = await selenaut(cwd, ['run']);
    expect(statuses(ended)).to.eql(titles.map(() => 'failed'));
    ended.results.tests.forEach(({ attempts: [{ errors, attachments }] }, at) => {
      expect(errors[0].stack).to.contain(`${file}:${at + 2}:`);
      expect(attachments).not.to.eql([]);
      for (const each of attachments) {
        expect(each.path).not.to.match(/[<>:"|?*\\]|[. ]\/|(^|\/)(con|nul)[./]/i);
        expect(existsSync(path.join(cwd, 'reports', each.path)), each.path).to.equal(true);
      }
    });
  });

  it('a report that is open is replaced, and one that is locked is named', async () => {
    // 0x10000000 is libuv's flag for a file that is shared with nobody.
    const holder = (name, flags) =>
      `import fs from 'node:fs'; import { spawnSync } from 'node:child_process';
      fs.mkdirSync('reports', { recursive: true });
      fs.writeFileSync('reports/${name}', 'old');
      fs.openSync('reports/${name}', ${flags});
      const { writeAtomically } = await import(${JSON.stringify(`file:///${PACKAGE}/dist/support/atomic-file.js`)});
      if (process.argv[2]) await writeAtomically('reports/${name}', 'new');
      else process.exit(spawnSync(process.execPath, [${JSON.stringify(`${PACKAGE}\\bin\\selenaut.js`)}, 'run'], { stdio: 'inherit' }).status);`;
    const cwd = project({
      'specs/a.spec.js': spec('A', 'testA() {}'),
      'open.js': holder('junit.xml', 0),
      'locked.js': holder('junit.xml', 0x10000000),
    });
    expect(await startNode(cwd, ['open.js', 'write']).done).to.eql({ code: 0, output: '' });
    expect(readFileSync(path.join(cwd, 'reports/junit.xml'), 'utf8')).to.equal('new');

    const { code, output } = await startNode(cwd, ['locked.js']).done;
    expect(code, output).to.equal(2);
    expect(output).to.contain('junit.xml').and.contain('Close the program that has it open.');
    expect(readdirSync(path.join(cwd, 'reports'))).to.include.members(['index.html', 'mochawesome.html']);
  });

  it('--watch runs again for a served file, and not for its own reports', async () => {
    const body = `async testA() { await this.browser.open('/'); console.log('Saw', await this.browser.title(), process.ppid); }`;
    const files = { 'specs/a.spec.js': spec('A', body), 'index.html': '<title>One</title>' };
    const cwd = project(files, { webServer: { static: '.' } });
    const watching = startSelenaut(cwd, ['run', '--watch']);
    const rounds = (count) =>
      eventually(() => watching.output().split('Watching for').length > count, `round ${count}`, SLOW_MS);
    await rounds(1);
    const probe = `const { Watched } = await import(${JSON.stringify(`file:///${PACKAGE}/dist/runner/watch/watched.js`)});
      const { loadPlan } = await import(${JSON.stringify(`file:///${PACKAGE}/dist/config/load.js`)});
      const watched = new Watched(loadPlan({}), []);
      (await import('node:fs')).writeFileSync('reports/new.txt', '');
      console.log(JSON.stringify(watched.changes().specs));`;
    expect((await startNode(cwd, ['--input-type=module', '-e', probe]).done).output.trim()).to.equal('[]');
    // In one step, or the emptied file could count as a change of its own.
    writeFileSync(path.join(cwd, '.draft'), '<title>Two</title>');
    renameSync(path.join(cwd, '.draft'), path.join(cwd, 'index.html'));
    await rounds(2);
    await startNode(cwd, ['-e', `process.kill(${/Saw One (\d+)/.exec(watching.output())[1]})`]).done;
    expect((await watching.done).output.match(/Saw \w+/g)).to.eql(['Saw One', 'Saw Two']);
  });

  for (const [how, body, verdict] of [
    ['ends', `async testA() { await this.browser.open('/'); await expect(this.browser).to.have.title('Up'); }`, true],
    ['is killed', 'async testA() { process.kill(process.ppid); await new Promise(() => {}); }', false],
  ])
    it(`the web server ends when the runner ${how}`, async () => {
      const port = await freePort();
      const webServer = { command: `node server.cjs ${port}`, url: `http://127.0.0.1:${port}`, timeout: SLOW_MS };
      const cwd = project({ 'server.cjs': SERVER, 'specs/a.spec.js': spec('A', body) }, { webServer });
      const { code, output } = await selenaut(cwd, ['run']);
      expect(output).to.contain(webServer.url);
      expect(code === 0, output).to.equal(verdict);
      await hasClosed(port);
    });

  it("a web server's last words and exit code are told", async () => {
    const webServer = { command: 'echo No database&& exit 3', url: `http://127.0.0.1:${await freePort()}` };
    const { output } = await selenaut(project({ 'specs/a.spec.js': spec('A', 'testA() {}') }, { webServer }), ['run']);
    expect(output)
      .to.contain('ended (exit code 3) before it was ready')
      .and.match(/^ +No database/m);
  });

  // No browser for Windows runs here, so a script plays one: a grandchild that puts its profile in the temporary folder.
  for (const ending of ['await group.stop()', 'process.kill(process.pid)'])
    it(`a browser and its profile go after ${ending}`, async () => {
      const port = await freePort();
      const from = (file) => `await import(${JSON.stringify(`file:///${PACKAGE}/dist/session/${file}.js`)})`;
      const cwd = windowsProject({
        'browser.cjs': `${SERVER} console.log('Profile', require('node:fs').mkdtempSync(require('node:os').tmpdir() + '/profile'));`,
        'scratch/.keep': '',
        'worker.js': `const [{ ProcessGroup }, { browserEnv }] = [${from('process-group')}, ${from('local-driver')}];
          const scratch = process.cwd() + '\\\\scratch';
          const group = new ProcessGroup('node browser.cjs ${port}', [], { shell: true, env: browserEnv({}, scratch), scratch });
          console.log(await group.ready('It', ${SLOW_MS}, (output) => /Profile .*\\n/.exec(output)?.[0]));
          ${ending};`,
      });
      const { output } = await startNode(cwd, ['worker.js']).done;
      expect(output).to.match(/Profile C:.*\\scratch.profile/);
      await hasClosed(port);
      await eventually(() => !existsSync(path.join(cwd, 'scratch')), 'the profile to go', SLOW_MS);
    });
});

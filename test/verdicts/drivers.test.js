// A suite's own drivers under selenaut mocha: their page errors, fake time, and lost or frozen browsers.
import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { oldProject, selenautMocha } from '../adapter/suite.js';
import { addPackage, eventually, startSelenaut } from '../support/project.js';
import { outcomeOf } from './runners.js';

const HEAD = `const fs = require('node:fs');
const { builder } = require('../support.cjs');
const until = async (file) => { while (!fs.existsSync(file)) await new Promise((done) => setTimeout(done, 20)); };
`;

function project(suite, files) {
  const cwd = oldProject([], { 'test/a.cjs': HEAD + suite, ...files });
  for (const name of ['selenium-webdriver', '@sinonjs/fake-timers']) addPackage(cwd, name);
  return cwd;
}

/** Sends the browser this signal while the suite waits. */
async function runWithSignal(suite, signal) {
  const cwd = project(suite);
  const running = startSelenaut(cwd, ['mocha'], { SE_OFFLINE: 'true', SE_AVOID_STATS: 'true' });
  await eventually(() => existsSync(path.join(cwd, 'ready')), 'the browser', 60_000);
  const isBrowser = ({ command }) => /--remote-debugging-port/.test(command) && !/--type=/.test(command);
  for (const { pid } of running.survivors().filter(isBrowser)) process.kill(pid, signal);
  writeFileSync(path.join(cwd, 'signalled'), '');
  const outcome = await outcomeOf(cwd, running);
  await eventually(() => running.survivors().length === 0, 'its processes to end');
  return outcome;
}

describe('selenaut mocha', () => {
  it('fails for the page errors of a driver that is not kept, and goes on in fake time', async () => {
    const suite = `it('quits by itself', async () => {
        const driver = await builder().build();
        await driver.sendDevToolsCommand('Page.enable', {});
        await driver.get('data:text/html,<script>missing()</script>');
        await driver.quit();
      });
      describe('In fake time', () => {
        let driver, clock;
        before(async () => { driver = await builder().build(); await driver.get('data:text/html,Hi'); });
        after(() => driver.quit());
        beforeEach(() => void (clock = require('@sinonjs/fake-timers').install()));
        afterEach(() => void clock.uninstall());
        it('fails', () => { throw new Error('planted'); });
        it('passes', () => {});
      });`;
    const run = await selenautMocha(project(suite, { 'config/selenaut.json': { pageErrors: { action: 'fail' } } }));
    expect([run.code, run.verdicts], run.output).to.eql([
      2,
      { 'quits by itself': 'failed', fails: 'failed', passes: 'passed' },
    ]);
    expect(run.test('quits by itself').attempts[0].errors[0].message).to.contain('missing is not defined');
    expect(run.test('fails').attempts[0].attachments.map(({ name }) => name)).to.include('screenshot');
  });

  it('calls a lost browser an infrastructure failure', async () => {
    const suite = `it('loses its browser', async () => {
      const driver = await builder().build();
      fs.writeFileSync('ready', '');
      await until('signalled');
      for (;;) await driver.getTitle();
    });`;
    const { code, output, results } = await runWithSignal(suite, 'SIGKILL');
    expect([code, results.tests[0].attempts.map(({ status }) => status)], output).to.eql([1, ['infrastructure']]);
  });

  it('ends though a browser is frozen @extended', async () => {
    const suite = `let driver;
      before(async () => { driver = await builder().build(); fs.writeFileSync('ready', ''); await until('signalled'); });
      it('meets a frozen browser', () => driver.getTitle()).timeout(500);`;
    const { code, output, statuses } = await runWithSignal(suite, 'SIGSTOP');
    expect([code, statuses], output).to.eql([1, { 'meets a frozen browser': 'failed' }]);
  });
});

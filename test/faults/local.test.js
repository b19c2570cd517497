import { expect } from 'chai';
import { extendedIf } from '../support/extended.js';
import {
  around,
  expectNothingLeft,
  expectOnlyVictim,
  expectRecovery,
  HELD,
  kill,
  OPEN,
  play,
  project,
  stopRuns,
  STUCK_PAGE,
  verdicts,
} from './scene.js';

const BROWSER = /--remote-debugging-port/;
const DRIVER = /^\S*chromedriver /;

describe('faults on this machine', () => {
  afterEach(stopRuns);

  for (const channel of ['cdp', 'webdriver']) {
    it(`runs a test again when its browser dies, on ${channel}${extendedIf(channel === 'webdriver')}`, async () => {
      const run = play(project(around(HELD), { channel }));
      await expectRecovery(run, () => run.kill(BROWSER));
      await expectNothingLeft(run);
    });

    it(`runs a test again when its driver dies, on ${channel}${extendedIf(channel === 'cdp')}`, async () => {
      // On cdp, only driver() needs the driver once the session is there.
      const run = play(project(around(`${HELD} await (await this.browser.driver()).getTitle();`), { channel }));
      await expectRecovery(run, () => run.kill(DRIVER));
      await expectNothingLeft(run);
    });

    it(`loses one test to a page in an endless loop, on ${channel} @extended`, async () => {
      // A shared context is the harder case, since the next test would inherit the page.
      const run = play(project(around(STUCK_PAGE), { channel, isolation: 'class', testTimeout: 4000 }));
      expectOnlyVictim(await run.ended, 'failed: failed');
      await expectNothingLeft(run);
    });
  }

  it('runs a test again when its worker is killed, and keeps its retry', async () => {
    const failsOnce = `${HELD} if (!globalThis.hasFailed) { globalThis.hasFailed = true; throw new Error('once'); }`;
    const run = play(project(around(failsOnce), { retries: 1 }));
    kill(await run.arrival());
    run.open(2);
    run.open(3);
    expectOnlyVictim(await run.ended, 'flaky: infrastructure failed passed');
    await expectNothingLeft(run);
  });

  it('fails a test that loses its browser twice, whatever retries says @extended', async () => {
    const run = play(project(around(HELD), { retries: 3 }));
    for (const turn of [1, 2]) {
      await run.arrival(turn);
      run.kill(BROWSER);
      run.open(turn);
    }
    const ended = await run.ended;
    expectOnlyVictim(ended, 'failed: infrastructure infrastructure');
    expect(ended.output).to.contain('The browser was lost');
  });

  it('loses one test to a spec in an endless loop @extended', async () => {
    const run = play(project(around(`${OPEN} for (;;);`), { testTimeout: 3000 }));
    const ended = await run.ended;
    expectOnlyVictim(ended, 'failed: failed');
    expect(ended.output).to.contain('The test timed out after 3.0 s');
    await expectNothingLeft(run);
  });

  it('reports what it has at SIGTERM', async () => {
    const run = play(project(around(HELD)));
    await run.arrival();
    run.child.kill('SIGTERM');
    const { code, results } = await run.ended;
    expect([code, results.interrupted]).to.eql([130, true]);
    expect(verdicts(results)).to.eql([
      'testBefore passed: passed',
      'testVictim not run:',
      'testAfter not run:',
      'testOther not run:',
    ]);
    expect(run.survivors()).to.eql([]);
  });

  for (const withWorkers of [false, true]) {
    it(`leaves nothing after SIGKILL of the runner ${withWorkers ? 'and its workers' : 'alone'}`, async () => {
      const classes = { A: { testA: HELD }, B: { testB: HELD } };
      const run = play(project(classes), ['run', '--workers', '2']);
      const workers = [await run.arrival(1), await run.arrival(2)];
      expect(run.survivors().filter(({ command }) => DRIVER.test(command))).to.have.length(2);
      [run.child.pid, ...(withWorkers ? workers : [])].forEach(kill);
      await expectNothingLeft(run);
    });
  }
});

import { expect } from 'chai';
import { endSession, queueLength, takeSlot } from '../grid/outsider.js';
import { extendedIf } from '../support/extended.js';
import { startGrid } from '../support/grid.js';
import { eventually } from '../support/project.js';
import {
  around,
  expectOnlyVictim,
  expectRecovery,
  HELD,
  kill,
  OPEN,
  PASS,
  play,
  project,
  stopRuns,
  STUCK_PAGE,
  verdicts,
} from './scene.js';

describe('faults on a Grid', () => {
  let grid;
  before(async () => (grid = await startGrid({ nodes: 2, slots: 1 })));
  after(() => grid?.stop());
  afterEach(async () => {
    await stopRuns();
    await Promise.all((await sessionIds()).map((id) => endSession(grid, id)));
  });

  const sessionIds = async () => (await grid.sessions()).map(({ sessionId }) => sessionId);
  const onGrid = (classes, { lab, workers = 1, ...config } = {}) =>
    play(project(classes, { grid: 'lab', grids: { lab: { url: grid.url, ...lab } }, workers, ...config }), ['run']);
  const fill = () => Promise.all([takeSlot(grid), takeSlot(grid)]);
  const queued = () => eventually(async () => (await queueLength(grid)) > 0, 'a request in the queue');
  // The hub hears of a freed slot a moment after the node has answered.
  const expectFreeSlots = async () => {
    await eventually(async () => (await sessionIds()).length === 0, 'free slots', 3000).catch(() => {});
    expect([await sessionIds(), await queueLength(grid)]).to.eql([[], 0]);
  };

  for (const channel of ['cdp', 'webdriver']) {
    it(`runs a test again when the Grid drops its session, on ${channel}${extendedIf(channel === 'webdriver')}`, async () => {
      await expectRecovery(onGrid(around(HELD), { channel }), async () => endSession(grid, (await sessionIds())[0]));
      await expectFreeSlots();
    });

    it(`loses one test to a page in an endless loop, on ${channel} @extended`, async () => {
      const run = onGrid(around(STUCK_PAGE), { channel, testTimeout: 4000 });
      expectOnlyVictim(await run.ended, 'failed: failed');
      await expectFreeSlots();
    });
  }

  it('frees the slot of a worker that is killed @extended', async () => {
    await expectRecovery(onGrid(around(HELD)), kill);
    await expectFreeSlots();
  });

  it('queues without eating testTimeout, and gives up at queueTimeout @extended', async () => {
    const taken = await fill();
    const patient = onGrid({ A: { testIt: OPEN } }, { testTimeout: 3000 });
    await queued();
    // By the time this run gives up, the first has waited for longer than its test may take.
    const { code, output, results } = await onGrid(
      { A: { testIt: OPEN }, B: { testIt: OPEN } },
      { workers: 2, lab: { queueTimeout: 3500 } },
    ).ended;
    expect(output).to.contain('Grid "lab" had no free slot for browser "chrome" within 3.5 s ("queueTimeout").');
    expect([code, ...verdicts(results)]).to.eql([2, 'testIt not run:', 'testIt not run:']);

    await Promise.all(taken.map((id) => endSession(grid, id)));
    const ended = await patient.ended;
    expect([ended.code, ...verdicts(ended.results)], ended.output).to.eql([0, 'testIt passed: passed']);
    await expectFreeSlots();
  });

  it('goes on with fewer workers when only some of them get a slot @extended', async () => {
    await takeSlot(grid);
    const classes = { A: { testA: HELD }, B: { testB: HELD }, C: { testC: PASS } };
    const run = onGrid(classes, { workers: 2, lab: { queueTimeout: 5000 } });
    await run.arrival();
    await eventually(() => run.output().includes('goes on with fewer workers'), 'a worker to give up');
    run.open(1);
    run.open(2);
    const { code, output, results } = await run.ended;
    expect([code, ...verdicts(results)], output).to.eql([
      0,
      'testA passed: passed',
      'testB passed: passed',
      'testC passed: passed',
    ]);
  });

  it('reports what it has at SIGINT, and frees every slot', async () => {
    const classes = { A: { testDone: PASS, testA: HELD }, B: { testB: HELD }, C: { testC: PASS } };
    const run = onGrid(classes, { workers: 2 });
    await run.arrival(2);
    run.child.kill('SIGINT');
    const { code, results } = await run.ended;
    expect([code, ...verdicts(results)]).to.eql([
      130,
      'testDone passed: passed',
      'testA not run:',
      'testB not run:',
      'testC not run:',
    ]);
    await expectFreeSlots();
  });

  it('withdraws a request that is still queued at SIGTERM @extended', async () => {
    const taken = await fill();
    const run = onGrid({ A: { testIt: PASS } });
    await queued();
    run.child.kill('SIGTERM');
    const { code, results } = await run.ended;
    expect([code, ...verdicts(results)]).to.eql([130, 'testIt not run:']);
    await Promise.all(taken.map((id) => endSession(grid, id)));
    // A request left in the queue would be served first, and keep one of these waiting.
    const again = await fill();
    expect(await sessionIds()).to.have.members(again);
  });

  it('frees the slots after SIGKILL of the runner @extended', async () => {
    const run = onGrid({ A: { testIt: HELD } });
    await run.arrival();
    kill(run.child.pid);
    await run.ended;
    await expectFreeSlots();
  });

  // Last, since the Grid is a node short afterwards.
  it('runs a test again on another node when its own is killed @extended', async () => {
    await expectRecovery(onGrid(around(HELD)), async () => {
      const { uri } = (await grid.status()).find(({ slots }) => slots.some(({ session }) => session));
      await grid.nodes.find((node) => node.uri === uri).group.stop();
    });
  });
});

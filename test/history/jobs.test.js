// One history for a test, in whichever job it runs.
import { expect } from 'chai';
import { loadPlan } from '../../src/config/load.js';
import { History } from '../../src/report/history/history.js';
import { addTrends } from '../../src/report/history/trends.js';
import { planTests } from '../../src/runner/schedule/test-list.js';
import { attempt, failedAttempt } from '../report/samples.js';
import { makeProject } from '../support/project.js';

const JOBS = {
  staging: { baseUrl: 'http://staging.test' },
  live: { baseUrl: 'http://live.test' },
  other: {},
  both: { run: ['staging', 'live'] },
  nightly: { run: ['staging', 'other'] },
};
const facts = (className) => ({
  ...{ key: className, file: 'a.js', batch: className, className },
  ...{ name: 'test', title: 'test', suiteTitle: className, tags: [] },
});
let clock = Date.UTC(2027, 0, 1);

describe('The history of a test in several jobs', () => {
  let root;
  beforeEach(() => (root = makeProject({ 'config/selenaut.json': { jobs: JOBS } })));

  function planned(flags, classes = ['A']) {
    const plan = loadPlan(flags, root);
    const history = new History(plan.history);
    const files = plan.variants.map(({ job }) => (job?.endsWith('other') ? [] : ['a.js']));
    return { history, tests: planTests(plan, files, classes.map(facts), history).tests };
  }

  /** Gives each test's earlier outcomes. `asReleased` stores it as 0.2.0 did, with a job only in its label. */
  async function night(job, outcomes, { asReleased, classes, build } = {}) {
    const { history, tests } = planned({ job }, classes);
    const results = tests.map(({ result }, at) => ({
      ...result,
      ...(asReleased && { job: undefined }),
      notRun: undefined,
      status: outcomes[at] === 'p' ? 'passed' : 'failed',
      attempts: [outcomes[at] === 'p' ? attempt() : failedAttempt()],
    }));
    const mark = { id: `r${++clock}`, startedAt: new Date(clock).toISOString(), build };
    const run = { version: 1, ...mark, durationMs: 1, baseUrls: [], browsers: [], tests: results };
    addTrends(run, history);
    await history.add(run);
    return Object.assign(
      results.map(({ recent = '' }) => recent),
      { run },
    );
  }

  it('is one, alone, inside another job or in none, and goes on from that of 0.2.0', async () => {
    await night('nightly', 'p', { asReleased: true });
    await night('staging', 'f', { asReleased: true });
    expect([...(await night('nightly', 'f'))]).to.eql(['pf']);
    expect(planned({ job: 'staging', lastFailed: true }).tests).to.have.length(1);
    expect([...(await night('staging', 'p'))]).to.eql(['pff']);
    expect([...(await night(undefined, 'p'))]).to.eql(['pffp']);
    expect(planned({}).history.keys).to.eql(['a.js:A.test [chrome]']);
  });

  it('is one for each job, where a run takes the test in two', async () => {
    await night('both', 'fp', { asReleased: true });
    expect([...(await night('both', 'fp'))]).to.eql(['f', 'p']);
    expect([...(await night('live', 'p'))]).to.eql(['pp']);
    expect([...(await night('staging', 'p'))]).to.eql(['ff']);
    expect([...(await night('both', 'pp'))]).to.eql(['ffp', 'ppp']);
    expect(planned({}).history.keys).to.eql(['a.js:A.test [chrome, job=staging]', 'a.js:A.test [chrome, job=live]']);
  });

  it('puts first the classes that have failed, and then the new ones', async () => {
    await night(undefined, 'pf', { classes: ['Old', 'Failing'] });
    const { tests } = planned({}, ['Old', 'New', 'Failing']);
    expect(tests.map(({ urgency }) => urgency)).to.eql([0, 1, 2]);
  });

  it('names the run of each outcome, and charts only builds where there are any', async () => {
    await night(undefined, 'p', { build: '7' });
    await night(undefined, 'f');
    const { run } = await night(undefined, 'p', { build: '8' });
    expect(run.earlierRuns.map(({ build }) => build)).to.eql(['7']);
    expect(run.tests[0].recentIn.split(' ').map((at) => run.recentRuns[at].build)).to.eql(['7', undefined]);
  });
});

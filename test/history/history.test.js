import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { loadPlan } from '../../src/config/load.js';
import { History } from '../../src/report/history/history.js';
import { addTrends } from '../../src/report/history/trends.js';
import { mergeReports } from '../../src/report/merge.js';
import { writeReports } from '../../src/report/write.js';
import { planTests } from '../../src/runner/schedule/test-list.js';
import { run, site } from '../runner/harness.js';
import { makeProject } from '../support/project.js';

let clock = Date.UTC(2027, 0, 1);

function finished(result, status, durationMs = 10, message = 'It broke') {
  const errors = status === 'passed' ? [] : [{ message, stack: '' }];
  const attempt = {
    status,
    startedAt: new Date(clock).toISOString(),
    durationMs,
    errors,
    steps: [],
    logs: [],
    attachments: [],
  };
  return {
    ...result,
    notRun: undefined,
    status: status === 'passed' ? status : 'failed',
    durationMs,
    attempts: [attempt],
  };
}

const resultOf = (name, more) => ({
  id: name,
  file: 'a.js',
  className: 'A',
  name,
  title: name,
  suiteTitle: 'A',
  browser: 'chrome',
  variant: '',
  tags: [],
  order: 0,
  ...more,
});

/** Labels and records a run, as the runner does. */
async function record(settings, tests, more) {
  const outcome = {
    version: 1,
    id: `r${++clock}`,
    startedAt: new Date(clock).toISOString(),
    durationMs: 1,
    baseUrls: [],
    browsers: [],
    tests,
    ...more,
  };
  const history = new History(settings);
  addTrends(outcome, history);
  return { ...outcome, warning: await history.add(outcome) };
}

describe('History', () => {
  let settings;
  beforeEach(() => (settings = { folder: makeProject(), limit: 3 }));
  const night = async (status, more, ...rest) =>
    (await record(settings, [finished(resultOf('t', more), status, ...rest)], { build: `b${clock + 1}` })).tests[0];

  it('prunes to its limit, and still knows since when a test fails', async () => {
    await night('failed');
    const first = `b${clock}`;
    for (let count = 0; count < 5; count++) await night('failed');
    expect(readdirSync(settings.folder)).to.have.length(3);
    expect((await night('failed')).failingSince.build).to.equal(first);
  });

  it('skips damaged and newer files with a warning, and leaves them as they are', async () => {
    const files = {
      '0-cut.json': '{"version":1,"id":"x',
      '0-new.json': '{"version":2}',
      '0-null.json': 'null',
      '0-odd.json': '{"version":1,"tests":7}',
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(path.join(settings.folder, name), text);
    for (let count = 0; count < 5; count++) await night('failed');
    const { warnings, runs } = new History(settings);
    expect(runs).to.have.length(3);
    expect(warnings).to.have.length(4);
    expect(warnings[1]).to.equal(
      'The history file 0-new.json was skipped: it has format version 2, and needs a newer Selenaut.',
    );
    for (const [name, text] of Object.entries(files))
      expect(readFileSync(path.join(settings.folder, name), 'utf8')).to.equal(text);
  });

  it('reads a file of format version 1', async () => {
    const since = { startedAt: '2026-01-01T00:00:00.000Z', build: '7' };
    const stored = {
      version: 1,
      id: 'a',
      startedAt: '2026-01-02T00:00:00.000Z',
      durationMs: 5,
      tests: ['a.js:A.t [chrome]'],
      outcomes: 'f',
      durationsMs: [5],
      failures: { 'a.js:A.t [chrome]': { cause: '00', since } },
    };
    writeFileSync(path.join(settings.folder, 'a.json'), `\ufeff${JSON.stringify(stored)}\r\n`);
    expect(await night('failed')).to.deep.include({
      trend: 'known',
      failingSince: since,
      hasNewCause: true,
      recent: 'f',
    });
  });

  it('takes a lost browser for neither a failure nor a fix', async () => {
    await night('infrastructure');
    expect(await night('failed')).to.include({ trend: 'new' });
    await night('infrastructure');
    expect(await night('passed')).to.include({ fixed: true });
  });

  it('knows a test whether or not other browsers run beside it, and keeps browsers apart', async () => {
    await night('failed');
    expect(await night('failed', { variant: 'browser=chrome' })).to.include({ trend: 'known' });
    expect(await night('failed', { browser: 'firefox' })).to.include({ trend: 'new' });
  });

  it("calls a class clean-up's failure new once it has been mended in between", async () => {
    const cleanUp = () =>
      record(settings, [
        finished(resultOf('t'), 'passed'),
        finished(resultOf('tearDownClass', { isCleanUp: true }), 'failed'),
      ]);
    await cleanUp();
    expect((await cleanUp()).tests[1].trend).to.equal('known');
    await night('passed');
    expect((await cleanUp()).tests[1].trend).to.equal('new');
  });

  it('gives a warning when it cannot write', async () => {
    settings.folder = path.join(makeProject({ file: '' }), 'file');
    expect((await record(settings, [finished(resultOf('t'), 'passed')])).warning).to.contain(
      'Cannot write the history file',
    );
  });

  describe('with shards', () => {
    const factsOf = (classes) =>
      classes.flatMap((times, at) =>
        times.map((ms, n) => ({
          key: `${at}.${n}`,
          file: 'a.js',
          batch: `C${at}`,
          className: `C${at}`,
          name: `t${n}`,
          title: '',
          suiteTitle: '',
          tags: [],
          ms,
        })),
      );
    const listOf = (root, facts, shard) => {
      const plan = loadPlan({ shard }, root);
      return { history: plan.history, ...planTests(plan, [['a.js']], facts, new History(plan.history)) };
    };
    async function play(root, facts, flag) {
      const { history, tests, shard } = listOf(root, facts, flag);
      return record(
        history,
        tests.map(({ result, facts }) => finished(result, 'passed', facts.ms)),
        { shard },
      );
    }
    const SKEWED = [
      Array(12).fill(9000),
      [30_000, 200],
      Array(40).fill(300),
      [5000],
      ...Array(20).fill([100, 100, 700]),
    ];

    it('balances a skewed suite to within 10%, also when shards run one after another on one history', async () => {
      const [root, facts] = [makeProject(), factsOf(SKEWED)];
      await play(root, facts);
      const loads = [];
      for (const index of [1, 2, 3, 4])
        loads.push((await play(root, facts, `${index}/4`)).tests.reduce((sum, test) => sum + test.durationMs, 0));
      const share = SKEWED.flat().reduce((a, b) => a + b) / 4;
      for (const load of loads) expect(load).to.be.within(share * 0.9, share * 1.1);
      expect(new History(loadPlan({}, root).history).runs.map(({ passed }) => passed)).to.eql([
        facts.length,
        facts.length,
      ]);
    });

    it('runs each test exactly once, night after night', () =>
      fc.assert(
        fc.asyncProperty(
          fc.array(fc.array(fc.nat(20_000), { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 6 }),
          fc.integer({ min: 1, max: 5 }),
          async (classes, total) => {
            const root = makeProject({ 'config/selenaut.json': { history: { limit: 1 } } });
            for (const factor of [1, 3, 0.5]) {
              const facts = factsOf(classes.map((times, at) => times.map((ms) => (at % 2 ? ms * factor : ms))));
              const ids = [];
              for (let index = total; index > 0; index--)
                ids.push(...(await play(root, facts, `${index}/${total}`)).tests.map(({ id }) => id));
              expect(ids).to.have.members(listOf(root, facts).tests.map(({ result }) => result.id));
            }
          },
        ),
        { seed: 6, numRuns: 20 },
      ));

    it('refuses to merge shards that saw different histories, and records those that did not', async () => {
      const [root, other, facts] = [makeProject(), makeProject(), factsOf(SKEWED)];
      await play(root, facts);
      const reportOf = async (where, shard) => {
        const out = makeProject();
        await writeReports(await play(where, facts, shard), out);
        return out;
      };
      const [stale, first] = [await reportOf(makeProject(), '2/2'), await reportOf(root, '1/2')];
      const refusal = await mergeReports([first, stale], makeProject()).catch((error) => error);
      expect(refusal.message).to.contain('they saw different histories');
      cpSync(root, other, { recursive: true });
      const { history } = loadPlan({}, root);
      await mergeReports([first, await reportOf(other, '2/2')], makeProject(), new History(history));
      expect(new History(history).runs.map(({ passed }) => passed)).to.eql([facts.length, facts.length]);
    });

    it('hands the longest class to the first worker', async () => {
      const classes = ['Many', 'Short', 'Long'].map(
        (name) =>
          `export class ${name} extends TestCase { static setUpClass() { note('began', '${name}'); } testA() {} ${name === 'Many' ? 'testB() {} testC() {}' : ''} }`,
      );
      const root = site({
        'specs/a.spec.js': `import { TestCase } from 'selenaut'; import { note } from '../notes.mjs'; ${classes.join('\n')}`,
      });
      const past = (className, name, ms) =>
        finished(resultOf(name, { file: 'specs/a.spec.js', className }), 'passed', ms);
      await record(loadPlan({}, root).history, [
        ...['A', 'B', 'C'].map((name) => past('Many', `test${name}`, 1)),
        past('Short', 'testA', 5000),
        past('Long', 'testA', 9000),
      ]);
      const { notes } = await run(root, 'selenaut run', ['--workers', '2']);
      expect(notes('began')[0]).to.be.oneOf(['Long', 'Short']);
      expect(notes('began')).to.have.members(['Long', 'Short', 'Many']);
    });
  });
});

describe('Quarantine', () => {
  const SPEC = `import { TestCase } from 'selenaut';
export class Cart extends TestCase { testPays() { throw new Error('No money'); } testAdds() {} }`;
  const project = (entry) =>
    site({ 'specs/a.spec.js': SPEC }, { quarantine: [{ name: 'Cart.*', reason: 'SHOP-12', ...entry }] });

  it('runs a test without failing the build, and shows it', async () => {
    const { code, output, test, read } = await run(project({ expires: '2999-01-01' }));
    expect(code, output).to.equal(0);
    expect(test('Cart testPays')).to.include({ status: 'quarantined' });
    expect(test('Cart testPays').text).to.contain('No money');
    expect(output).to.contain('testPays [chrome], quarantined until 2999-01-01: SHOP-12');
    expect(read('reports/summary.md')).to.contain('### Quarantined (1)').and.contain('### Passing in quarantine (1)');
  });

  it('holds under plain Mocha', async () => {
    const { code, test } = await run(project({ expires: '2999-01-01' }), 'mocha');
    expect([code, test('Cart testPays').status]).to.eql([0, 'skipped']);
  });

  it('ends on its date', async () => {
    const { code, output } = await run(project({ expires: '2020-01-01' }));
    expect(code).to.equal(1);
    expect(output).to.contain('A quarantine ended on 2020-01-01, so its tests count again: SHOP-12');
  });

  it('needs a real date', () => {
    expect(() => loadPlan({}, project({}))).to.throw('The key "expires" is missing');
    expect(() => loadPlan({}, project({ expires: '2027-02-30' }))).to.throw('"expires" must be a date');
  });
});

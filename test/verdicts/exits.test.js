// However a process ends, its exit code is not 0 after a failure, or before every test has run.
import { expect } from 'chai';
import { oldProject, selenautMocha } from '../adapter/suite.js';
import { startMocha } from '../runner/harness.js';
import { selenaut } from '../support/project.js';
import { extension, outcomeOf, RUNNERS, specProject } from './runners.js';

const PASSES = 'export class A extends TestCase { @test() passes() {} }';
const FAILS = `export class A extends TestCase { @test() fails() { throw new Error('planted'); } }`;
const FAILING = `it('fails', () => { throw new Error('planted'); });`;
const QUARANTINE = {
  'config/selenaut.json': { quarantine: [{ name: '*fails', reason: 'Known', expires: '2999-01-01' }] },
};
const EARLY = 'Mocha ended before it had run every test.';

describe("An extension's hook", () => {
  const ROWS = {
    'that exits with 0 in tearDownRun leaves a failed run red': [
      'selenaut run',
      FAILS,
      'tearDownRun: () => process.exit(0)',
      1,
    ],
    'that exits with 0 in tearDownRun leaves a good run green @extended': [
      'selenaut run',
      PASSES,
      'tearDownRun: () => process.exit(0)',
      0,
    ],
    'that exits with 0 in onEnd leaves a failed run red @extended': [
      'selenaut run',
      FAILS,
      'reporters: [{ onEnd: () => process.exit(0) }]',
      1,
    ],
    'that exits with 0 still ends a Mocha that would hang @extended': [
      'mocha',
      FAILS,
      'tearDownRun() { setInterval(() => {}, 1000); process.exit(0); }',
      1,
    ],
    'that never ends fails the run @extended': [
      'selenaut run',
      PASSES,
      'tearDownRun: () => new Promise(() => {})',
      2,
      'it never ended',
    ],
    'that exits in setUpRun fails the run @extended': [
      'selenaut run',
      PASSES,
      'setUpRun: () => process.exit(0)',
      2,
      'it called process.exit(0)',
    ],
  };
  for (const [title, [runner, spec, hooks, code, words = '']] of Object.entries(ROWS)) {
    it(title, async () => {
      const cwd = specProject(spec, {}, extension(hooks));
      const outcome = await outcomeOf(cwd, RUNNERS[runner](cwd));
      expect(outcome.code, outcome.output).to.equal(code);
      if (words) expect(outcome.output).to.contain(words);
      else expect(Object.values(outcome.statuses)).to.eql([code === 0 ? 'passed' : 'failed']);
    });
  }

  it('that fails is not excused by a quarantined failure, under selenaut mocha', async () => {
    const files = {
      ...QUARANTINE,
      ...extension(`tearDownRun() { throw new Error('No balance'); }`),
      'specs/b.spec.js': FAILING,
    };
    const cwd = specProject(PASSES, {}, files);
    const { code, results } = await outcomeOf(cwd, RUNNERS['selenaut mocha'](cwd));
    expect(code).not.to.equal(0);
    expect(results.error).to.contain('No balance');
  });
});

describe('The exit code of selenaut mocha', () => {
  // The suite, and then the code, the run's error, more files and Mocha's arguments.
  const ROWS = {
    'is 1 after a failure and process.exit(0)': [`${FAILING} after(() => process.exit(0));`, 1],
    'is 0 after passes and process.exit(0)': [`it('passes', () => {}); after(() => process.exit(0));`, 0],
    'is 2 when the event loop runs dry': [
      `it('waits', function () { setImmediate(() => this.test.clearTimeout()); return new Promise(() => {}); });`,
      2,
      EARLY,
    ],
    'is 2 when --delay never runs the suite @extended': [`it('waits', () => {});`, 2, EARLY, {}, ['--delay']],
    'is not 0 when --bail stops at a quarantined failure @extended': [
      `${FAILING} it('waits', () => {});`,
      1,
      EARLY,
      QUARANTINE,
      ['--bail'],
    ],
    'is not 0 when a hook exits with 1 beside a quarantined failure': [
      `${FAILING} after(() => process.exit(1));`,
      1,
      'exit code 1',
      QUARANTINE,
    ],
    'is 1 when a failed test skips on its retry @extended': [
      `it('wavers', function () { this.retries(1); if (this.test.currentRetry() === 0) throw new Error('planted'); this.skip(); });`,
      1,
    ],
    'says that a killed Mocha died': [
      `${FAILING} it('dies', () => process.kill(process.pid, 'SIGKILL'));`,
      137,
      'Mocha died: it was ended by SIGKILL.',
    ],
    'is 0 with --pass-on-failing-test-suite': [FAILING, 0, undefined, {}, ['--pass-on-failing-test-suite']],
  };
  for (const [title, [suite, code, error, files, args]] of Object.entries(ROWS)) {
    it(title, async () => {
      const run = await selenautMocha(oldProject([], { 'test/a.js': suite, ...files }), args);
      expect(run.code, run.output).to.equal(code);
      if (error) expect(run.results.error).to.contain(error);
      else expect(run.results.error).to.equal(undefined);
    });
  }

  it('is 2 when a file exits with 0 as it loads, and 0 after --version', async () => {
    const project = oldProject([], { 'test/a.js': 'process.exit(0);' });
    expect((await selenautMocha(project)).output).to.contain('Mocha ended while it was loading the suite');
    const codes = [];
    for (const args of [[], ['--version'], ['--list-reporters']]) codes.push((await selenautMocha(project, args)).code);
    expect(codes).to.eql([2, 0, 0]);
  });

  it('comes with no report and no history after --dry-run', async () => {
    const project = oldProject([], { 'test/a.js': FAILING });
    const dry = await selenautMocha(project, ['--dry-run']);
    expect([dry.code, dry.results]).to.eql([0, undefined]);
    expect((await selenaut(project, ['history'])).output).not.to.contain('1 passed');
  });

  it('counts each test in one shard under --delay @extended', async () => {
    const project = oldProject([], {
      'test/a.js': `it('one', () => {}); setImmediate(() => { it('two', () => {}); run(); });`,
      'test/b.js': '',
    });
    const names = [];
    for (const shard of ['1/2', '2/2'])
      names.push(...Object.keys((await selenautMocha(project, ['--delay', '--shard', shard])).verdicts));
    expect(names).to.have.members(['one', 'two']);
  });
});

describe('The exit code of plain Mocha', () => {
  const codeOf = async (spec, files, args = []) => {
    const { code, output } = await startMocha(specProject(spec, {}, files), ['specs/*.spec.*', ...args]).done;
    return [code, output];
  };

  it('is 2 when a spec exits with 0', async () => {
    const [code, output] = await codeOf('export class A extends TestCase { @test() leaves() { process.exit(0); } }');
    expect(output).to.contain(EARLY);
    expect(code).to.equal(2);
  });

  it('is 1 when a root hook exits with 0 after a failure @extended', async () => {
    const files = { 'hooks.cjs': 'exports.mochaHooks = { afterAll: () => process.exit(0) };' };
    const [code, output] = await codeOf(FAILS, files, ['--require', './hooks.cjs']);
    expect(code, output).to.equal(1);
  });

  it('is 1 after a late error in a worker of --parallel @extended', async () => {
    const late = `export class A extends TestCase { @test() late() { setTimeout(() => { throw new Error('planted'); }, 700); } }`;
    const [code, output] = await codeOf(late, {}, ['--parallel', '--jobs', '2']);
    expect(output).to.contain('A.late failed after it had ended');
    expect(code).to.equal(1);
  });
});

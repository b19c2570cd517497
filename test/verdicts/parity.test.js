// The same specs get the same statuses and exit code, however they are run.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { scriptProject, startScript } from '../launch/script.js';
import { eventually } from '../support/project.js';
import { outcomeOf, RUNNERS, specProject } from './runners.js';

const quarantine = (name) => ({ quarantine: [{ name, reason: 'SHOP-1', expires: '2999-01-01' }] });
const FAIL = `throw new Error('planted');`;

// A row that fails the run has one failure, so that nothing else can be the cause, and since Mocha's code counts them.
// `byMocha` is what plain Mocha's reporter shows, where it has no way to say the same. `launched` is the same as a script
// that calls launch(), which has no class hooks or options.
const TABLE = {
  'what fails no run': {
    spec: `let tries = 0;
      export class A extends TestCase {
        @test({ links: { 'SHOP-2': 'https://bugs.example.com/2' } }) passes() {}
        @test({ retries: 1 }) isFlaky() { expect(++tries).to.equal(2); }
        @test({ expectedFailure: 'Rounds down' }) failsAsExpected() { ${FAIL} }
        @test({ skip: 'No phone' }) isSkipped() {}
      }
      export class Known extends TestCase {
        @test() isQuarantined() { ${FAIL} }
        static tearDownClass() { ${FAIL} }
      }`,
    config: quarantine('Known.*'),
    code: 0,
    statuses: {
      passes: 'passed',
      isFlaky: 'flaky',
      failsAsExpected: 'skipped',
      isSkipped: 'skipped',
      isQuarantined: 'quarantined',
      tearDownClass: 'quarantined',
    },
    byMocha: {
      passes: 'passed',
      isFlaky: 'flaky',
      failsAsExpected: 'skipped',
      isSkipped: 'skipped',
      isQuarantined: 'skipped',
    },
    check({ tests }) {
      expect(tests[0].links).to.eql([{ title: 'SHOP-2', url: 'https://bugs.example.com/2' }]);
      expect(tests.slice(2, 4).map(({ skipReason }) => skipReason)).to.eql([
        'it failed as expected: Rounds down',
        'No phone',
      ]);
    },
  },
  'a failure beside a quarantined one': {
    spec: `export class A extends TestCase { @test() known() { ${FAIL} } @test() fails() { ${FAIL} } }`,
    config: quarantine('A.known'),
    statuses: { known: 'quarantined', fails: 'failed' },
    byMocha: { known: 'skipped', fails: 'failed' },
    launched: `await it('known', () => { ${FAIL} }); await it('fails', () => { ${FAIL} });`,
  },
  'a late error of the last test': {
    spec: `export class A extends TestCase {
      @test() late() { [1].forEach(async () => { await new Promise((done) => setTimeout(done, 700)); ${FAIL} }); }
    }`,
    statuses: { late: 'failed' },
    byMocha: { late: 'passed' },
  },
  'a failed setUpClass': {
    spec: `export class A extends TestCase { static setUpClass() { ${FAIL} } @test() waits() {} }`,
    statuses: { waits: 'failed' },
  },
  'a failed tearDownClass': {
    spec: `export class A extends TestCase { static tearDownClass() { ${FAIL} } @test() passes() {} }`,
    statuses: { passes: 'passed', tearDownClass: 'failed' },
    byMocha: { passes: 'passed', '"after all" hook: class clean-up for "passes"': 'failed' },
  },
  'a page error': {
    spec: `export class A extends TestCase { @test() async opens() { await this.browser.open('data:text/html,<script>missing()</script>'); } }`,
    statuses: { opens: 'failed' },
    launched: `await it('opens', ({ browser }) => browser.open('data:text/html,<script>missing()</script>'));`,
  },
  'an interruption': {
    spec: `export class A extends TestCase {
      @test() passes() {}
      @test() async waits() { fs.writeFileSync('waiting', ''); await new Promise(() => {}); }
    }`,
    isInterrupted: true,
    code: 130,
    statuses: { passes: 'passed', waits: 'not run' },
    // Its reporter writes nothing.
    byMocha: undefined,
  },
  'a failed tearDown @extended': {
    spec: `export class A extends TestCase { tearDown() { ${FAIL} } @test() passes() {} }`,
    statuses: { passes: 'failed' },
    launched: `await it('passes', ({ defer }) => defer(() => { ${FAIL} }));`,
  },
  'a flaky test under failOnFlaky @extended': {
    spec: `let tries = 0; export class A extends TestCase { @test() isFlaky() { expect(++tries).to.equal(2); } }`,
    config: { retries: 1, failOnFlaky: true },
    statuses: { isFlaky: 'flaky' },
    byMocha: { isFlaky: 'failed' },
    launched: `for (const tries of [1, 2]) await it('isFlaky', () => expect(tries).to.equal(2));`,
  },
  'a flaky test, and a quarantined missing await @extended': {
    spec: `let tries = 0;
      export class A extends TestCase {
        @test({ retries: 1 }) isFlaky() { expect(++tries).to.equal(2); }
        @test() known() { this.browser.title(); }
      }`,
    config: quarantine('A.known'),
    code: 0,
    statuses: { isFlaky: 'flaky', known: 'quarantined' },
    byMocha: { isFlaky: 'flaky', known: 'skipped' },
    launched: `for (const tries of [1, 2]) await it('isFlaky', () => expect(tries).to.equal(2));
      await it('known', ({ browser }) => void browser.title());`,
  },
  'a pass that was to fail @extended': {
    spec: `export class A extends TestCase { @test({ expectedFailure: 'Rounds down' }) passes() {} }`,
    statuses: { passes: 'failed' },
  },
};

const launching = (tests) => `const selenaut = await launch();
  async function it(title, body) {
    const test = await selenaut.begin(title, { file: 'specs/a.spec.ts', suite: 'A', id: title });
    const error = await (async () => void (await body(test)))().catch((thrown) => thrown);
    await test.end(error).catch(console.error);
  }
  ${tests}
  process.exitCode = await selenaut.close();`;

describe('One verdict under selenaut run, selenaut mocha, plain Mocha and launch()', () => {
  for (const [title, row] of Object.entries(TABLE)) {
    it(`for ${title}`, async () => {
      const { spec, config, code = 1, statuses, isInterrupted, check, launched } = row;
      const runUnder = async ([runner, begin]) => {
        const cwd = runner === 'launch()' ? scriptProject(launching(launched), config) : specProject(spec, config);
        const running = begin(cwd);
        if (isInterrupted) {
          await eventually(() => existsSync(path.join(cwd, 'waiting')), `the test under ${runner}`, 60_000);
          running.child.kill('SIGINT');
        }
        const outcome = await outcomeOf(cwd, running);
        const wanted = runner === 'mocha' && 'byMocha' in row ? row.byMocha : statuses;
        expect([outcome.code, outcome.statuses], `${runner}:\n${outcome.output}`).to.eql([code, wanted]);
        if (runner !== 'mocha') check?.(outcome.results);
        return outcome.results?.tests.map(({ id, attempts }) => [id, attempts.map(({ status }) => status)]);
      };
      const [underRun, underSelenautMocha] = await Promise.all(Object.entries(RUNNERS).map(runUnder));
      expect(underSelenautMocha).to.eql(underRun);
      if (launched) expect(await runUnder(['launch()', startScript])).to.eql(underRun);
    });
  }
});

// No browser: what Mocha does must stay as it is.
import path from 'node:path';
import { expect } from 'chai';
import { readResults, ROOT, selenaut, start } from '../support/project.js';
import { oldProject, selenautMocha } from './suite.js';

const FILES = {
  '.mocharc.json': { ui: 'tdd', retries: 1, require: './hooks.cjs', 'check-leaks': true },
  '.env': 'FROM_DOT_ENV=1',
  'hooks.cjs': `exports.mochaGlobalSetup = () => void (process.env.IS_SET_UP = 'yes');`,
  'test/a.js': `suite('A @smoke', () => {
      let tries = 0;
      test('passes', () => require('assert').deepEqual([process.env.IS_SET_UP, process.env.FROM_DOT_ENV], ['yes', undefined]));
      test('is flaky', () => require('assert').equal(++tries, 2));
      test('fails', () => require('assert').ok(process.env.MENDED));
      test('skips', function () { this.skip(); });
      test('is pending');
    });`,
  'test/b.js': `suite('B', () => {
      suiteSetup(() => require('assert').ok(process.env.MENDED));
      test('waits for its hook', (done) => setImmediate(done));
    });`,
};
const VERDICTS = {
  passes: 'passed',
  'is flaky': 'flaky',
  fails: 'failed',
  skips: 'skipped',
  'is pending': 'skipped',
  'waits for its hook': 'not run',
  '"before all" hook': 'failed',
};

describe('selenaut mocha', () => {
  it("has Mocha's order, verdicts and exit code, and labels what is new and mended", async () => {
    const project = oldProject([], FILES);
    const args = ['--reporter', 'tap'];
    const plain = await start(project, process.execPath, [path.join(ROOT, 'node_modules/mocha/bin/mocha.js'), ...args])
      .done;
    const first = await selenautMocha(project, [...args, '--build', '41']);
    const lines = ({ output }) => output.match(/^(not )?ok .*/gm);
    expect(lines(first)).to.eql(lines(plain)).and.to.have.length(6);
    expect([first.code, plain.code]).to.eql([2, 2]);
    expect(first.verdicts).to.eql(VERDICTS);
    expect(first.test('fails')).to.deep.include({ trend: 'new', tags: ['smoke'], file: 'test/a.js' });
    expect(first.test('fails').attempts).to.have.length(2);
    expect(first.results.build).to.equal('41');

    const mended = await selenautMocha(project, ['--fail-on-flaky'], { MENDED: '1' });
    expect(mended.code, mended.output).to.equal(1);
    expect(mended.test('fails')).to.include({ status: 'passed', fixed: true });
  });

  it('reports the same with --parallel, and in shards that merge', async () => {
    const project = oldProject([], FILES);
    const parallel = await selenautMocha(project, ['--parallel', '--jobs', '2']);
    expect(parallel.verdicts, parallel.output).to.eql(VERDICTS);
    for (const [index, more] of [
      [1, []],
      [2, ['--parallel', '--jobs', '2']],
    ])
      expect((await selenautMocha(project, ['--shard', `${index}/2`, `--out=shard${index}`, ...more])).code).to.equal(
        1,
      );
    await selenaut(project, ['merge', 'shard1', 'shard2', '--out', 'merged']);
    const { tests } = readResults(path.join(project, 'merged'));
    expect(tests.map(({ id }) => id)).to.eql(parallel.results.tests.map(({ id }) => id));
  });

  it('lets a quarantined test fail', async () => {
    const quarantine = [{ name: 'A @smoke.fails', reason: 'Known', expires: '2999-01-01' }];
    const project = oldProject([], { ...FILES, 'config/selenaut.json': { quarantine } });
    const { code, output, verdicts } = await selenautMocha(project, ['--grep', 'passes|fails']);
    expect(code, output).to.equal(0);
    expect(verdicts).to.eql({ passes: 'passed', fails: 'quarantined' });
  });

  it('writes no green report for a run that breaks off, or never starts', async () => {
    const project = oldProject([], { 'test/a.js': `it('passes', () => {}); it('leaves', () => process.exit(0));` });
    const left = await selenautMocha(project);
    expect(left.verdicts).to.eql({ passes: 'passed', leaves: 'not run' });
    expect(left.code).to.equal(2);
    expect(left.results.error).to.equal('Mocha ended before it had run every test.');
    const refused = await selenautMocha(project, ['--reporter', 'nonesuch']);
    expect([refused.code, refused.results]).to.eql([1, undefined]);
    expect(refused.output).to.contain('nonesuch');
  });
});

describe('selenaut/mocha', () => {
  const runFlaky = (config) => {
    const project = oldProject([], {
      '.mocharc.json': { require: path.join(ROOT, 'dist/mocha.js'), ui: 'selenaut', spec: 'specs/*.spec.js' },
      'config/selenaut.json': { retries: 1, ...config },
      'specs/a.spec.js': `const { expect, TestCase } = require('selenaut');
        let tries = 0;
        exports.Once = class Once extends TestCase { testSecondTry() { expect(++tries).to.equal(2); } };`,
    });
    return start(project, process.execPath, [path.join(ROOT, 'node_modules/mocha/bin/mocha.js')]).done;
  };

  it('marks a flaky test, and fails it with failOnFlaky', async () => {
    const [marked, failed] = await Promise.all([runFlaky({}), runFlaky({ failOnFlaky: true })]);
    expect(marked.output).to.contain('(flaky: passed on attempt 2)');
    expect([marked.code, failed.code], failed.output).to.eql([0, 1]);
    expect(failed.output).to.contain('expected 1 to equal 2');
  });
});

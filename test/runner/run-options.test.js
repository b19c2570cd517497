import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { extendedIf } from '../support/extended.js';
import { CLI, eventually, selenaut, start, startSelenaut } from '../support/project.js';
import { expectShort, run, site } from './harness.js';

const spec = (body) => `import { expect, test, TestCase } from 'selenaut';
import { note } from '../notes.mjs';
${body}`;
const extension = (body) => `import { defineExtension } from 'selenaut';
import { note } from '../notes.mjs';
export const state = {};
export default defineExtension({ ${body} });`;

describe('expectedFailure and links', () => {
  const URL = 'https://bugs.invalid/7?a=(1)&b="><b>.png';
  const files = {
    'specs/a.spec.ts': spec(`export class Known extends TestCase {
      static options = { expectedFailure: 'BUG <7>', retries: 1, links: ['https://bugs.invalid/all'] };
      @test({ links: { 'Bug <7>': ${JSON.stringify(URL)} } }) fails() { expect(1).to.equal(2); }
      testPasses() {}
      @test({ testTimeout: 1500, retries: 0 }) hangs() { return new Promise(() => {}); }
    }
    export class Broken extends TestCase {
      static options = { expectedFailure: 'BUG-8' };
      tearDown() { throw new Error('No database'); }
      testFails() { throw new Error('Wrong'); }
    }`),
  };
  let ran;
  before(async () => (ran = await run(site(files))));

  it("excuse a test's own failure, with no retry", () => {
    expect(ran.test('Known fails')).to.include({ status: 'skipped' });
    expect(ran.test('Known fails').attempts.map((each) => each.expectedFailure)).to.eql(['BUG <7>']);
    expect(ran.output).to.contain('Expected failure: BUG <7>').and.contain('0 passed, 3 failed, 1 failed as expected');
    expect(ran.read('reports/junit.xml')).to.match(/<skipped message="Expected failure: BUG &lt;7/);
  });

  it('excuse no pass, hook or time limit', () => {
    ran.failed('Known testPasses', 'passed, but is marked expectedFailure: BUG <7>');
    expect(ran.test('Known testPasses').attempts).to.have.length(1);
    ran.failed('Known hangs', 'timed out');
    ran.failed('Broken testFails', 'In tearDown: No database');
    expect(ran.code).to.equal(1);
  });

  it('reach every report, as text', () => {
    const links = [
      { title: 'https://bugs.invalid/all', url: 'https://bugs.invalid/all' },
      { title: 'Bug <7>', url: URL },
    ];
    expect(ran.test('Known fails').links).to.eql(links);
    expect(ran.read('reports/index.html')).to.contain('>Bug &lt;7&gt;</a>').and.not.contain('"><b>.png');
    expect(ran.read('reports/summary.md')).to.contain('[Bug &lt;7&gt;](https://bugs.invalid/7?a=%281%29&b=%22%3E');
    for (const name of ['junit.xml', 'mochawesome.json'])
      expect(ran.read(`reports/${name}`)).to.contain('invalid/7?a=(1)');
  });

  it(`work under plain Mocha${extendedIf(true)}`, async () => {
    const plain = await run(site(files), 'mocha');
    expect(plain.test('Known fails').status).to.equal('skipped');
    plain.failed('Known testPasses', 'passed, but');
  });
});

describe('A run with extension hooks, locks and reporters', () => {
  const locked = (name, locks, body) =>
    `export class ${name} extends TestCase {
      static options = { locks: ${JSON.stringify(locks)} };
      static setUpClass() { note('lock', 'in ${name}'); }
      static tearDownClass() { note('lock', 'out ${name}'); }
      async testIt() { expect(state.account).to.match(/^user-[1-3]$/); ${body} }
    }`;
  const seen = (text) => `while (!readFileSync('notes.txt', 'utf8').includes('${text}')) await this.browser.title();`;
  let ran;
  before(async () => {
    const cwd = site({
      'extensions/db.js': extension(`
        async setUpRun({ baseUrl }) { note('hook', 'setUpRun ' + (await fetch(baseUrl)).status); return { prefix: 'user' }; },
        setUpWorker({ data, worker }) { state.account = data.prefix + '-' + worker; note('hook', 'setUpWorker'); },
        tearDownWorker() { note('hook', 'tearDownWorker'); },
        tearDownRun({ data }) { note('hook', 'tearDownRun ' + data.prefix); },
        reporters: [{ onResult: (test) => note('heard', test.className + ' ' + test.status), onEnd: (run) => note('end', run.exitCode) }],`),
      // A ends only when Free has, so B has had every chance to start beside it.
      'specs/a.spec.js': spec(`import { readFileSync } from 'node:fs';
        import { state } from '../extensions/db.js';
        ${locked('A', ['db'], seen('out Free'))}
        ${locked('B', ['mail', 'db'], '')}
        ${locked('Free', ['other'], `${seen('in A')} throw new Error('Wrong');`)}`),
      'reporter.cjs': `module.exports = class { constructor(runner, { reporterOptions }) {
        runner.on('test end', (test) => console.log(reporterOptions.word, test.fullTitle(), test.state, test.err?.message));
        runner.on('fail', (test, error) => (test.err = error));
      } };`,
    });
    ran = await run(cwd, undefined, [
      '--workers',
      '2',
      '--reporter',
      './reporter.cjs',
      '--reporter-option',
      'word=Got',
    ]);
  });

  it('sets up the run once and each worker, with the data, and tears them down in turn', () => {
    ran.passed('A testIt');
    const hooks = ran.notes('hook');
    expect([hooks[0], hooks.at(-1)]).to.eql(['setUpRun 200', 'tearDownRun user']);
    expect(hooks.slice(1, -1).sort()).to.eql(['setUpWorker', 'setUpWorker', 'tearDownWorker', 'tearDownWorker']);
  });

  it('keeps apart only the tests that share a lock', () => {
    ran.passed('B testIt');
    expect(ran.notes('lock').slice(2)).to.eql(['out Free', 'out A', 'in B', 'out B']);
  });

  it("tells the extension's reporter each result and the end", () => {
    expect(ran.notes('heard')).to.eql(['Free failed', 'A passed', 'B passed']);
    expect(ran.notes('end')).to.eql([1]);
  });

  it("tells Mocha's reporter each result, in the order of the file", () => {
    expect(ran.output.match(/^Got .*/gm)).to.eql([
      'Got A testIt passed undefined',
      'Got B testIt passed undefined',
      'Got Free testIt failed Wrong',
    ]);
  });
});

describe('Extension hooks that fail', () => {
  const passing = { 'specs/a.spec.js': spec(`export class A extends TestCase { testIt() { note('ran', 'A'); } }`) };

  it('in setUpRun let no test run, and undo what came before', async () => {
    const ran = await run(
      site({
        ...passing,
        'extensions/a.js': extension(`tearDownRun() { note('hook', 'undone'); }`),
        'extensions/b.js': extension('setUpRun: () => ({ users: new Map() })'),
      }),
    );
    expectShort(ran.output, 'extensions/b.js: setUpRun failed', 'cannot hold the Map at "users"');
    expect([ran.code, ran.notes('ran'), ran.notes('hook')]).to.eql([2, [], ['undone']]);
  });

  it('after the tests fail the run, and its reports', async () => {
    const hooks = `tearDownWorker() { throw new Error('One'); }, tearDownRun() { throw new Error('Two'); },
      reporters: [{ async onResult() { throw new Error('Three'); } }]`;
    const ran = await run(site({ ...passing, 'extensions/a.js': extension(hooks) }), undefined, ['--reporter', 'tap']);
    ran.passed('A testIt');
    expect(ran.code).to.equal(2);
    expect(ran.results.error).to.match(
      /tearDownWorker failed: One[^]*tearDownRun failed: Two[^]*onResult failed: Three/,
    );
    expect(ran.output).to.match(/^ok 1 A testIt\nnot ok 2 Selenaut run/m);
  });

  for (const runner of ['selenaut run', 'mocha'])
    it(`in setUpWorker let no test run, under ${runner}${extendedIf(runner === 'mocha')}`, async () => {
      const hooks = `setUpWorker() { throw new Error('No account'); }, tearDownRun() { note('hook', 'undone'); }`;
      const ran = await run(site({ ...passing, 'extensions/a.js': extension(hooks) }), runner);
      const told = runner === 'mocha' ? ran.test('A testIt').text : ran.output;
      expect(told).to.contain('extensions/a.js: setUpWorker failed: No account');
      expect([ran.code > 0, ran.notes('ran'), ran.notes('hook')]).to.eql([true, [], ['undone']]);
    });
});

describe(`Extension hooks${extendedIf(true)}`, () => {
  const project = (body) =>
    site({
      'extensions/a.js': extension(`setUpRun: () => 7, setUpWorker({ data }) { state.data = data; },
        tearDownWorker() { note('hook', 'worker'); }, tearDownRun() { note('hook', 'run'); }`),
      'specs/a.spec.js': spec(`import { state } from '../extensions/a.js';
        export class A extends TestCase { async testIt() { console.log('Data', state.data); ${body} } }`),
    });
  const notes = (cwd) => readFileSync(path.join(cwd, 'notes.txt'), 'utf8').match(/worker|run/g);

  it('run under plain Mocha', async () => {
    const ran = await run(project(''), 'mocha');
    expect([ran.code, ran.output.trim(), ran.notes('hook')]).to.eql([0, 'Data 7', ['worker', 'run']]);
  });

  it('tear down after Ctrl-C', async () => {
    const cwd = project('await new Promise(() => {});');
    const running = startSelenaut(cwd, ['run']);
    await eventually(() => running.output().includes('Data 7'), 'the test');
    running.child.kill('SIGINT');
    expect([(await running.done).code, notes(cwd)]).to.eql([130, ['worker', 'run']]);
  });

  it('run again with each round of --watch', async () => {
    const cwd = project('');
    const running = start(cwd, process.execPath, [CLI, 'run', '--watch'], {}, 'pipe');
    const round = (count) => eventually(() => running.output().split('Watching').length > count, 'a round', 90_000);
    try {
      await round(1);
      running.child.stdin.write('\n');
      await round(2);
    } finally {
      running.child.kill('SIGINT');
    }
    expect((await running.done).output.match(/Data \w+/g)).to.eql(['Data 7', 'Data 7']);
    expect(notes(cwd)).to.eql(['worker', 'run', 'worker', 'run']);
  });
});

describe('--bail', () => {
  const files = {
    'specs/a.spec.js': spec(`export class A extends TestCase {
      static tearDownClass() { note('hook', 'cleaned'); }
      @test({ expectedFailure: 'Known' }) known() { throw new Error('Known'); }
      @test({ retries: 1 }) flaky() { if (!globalThis.tried) throw (globalThis.tried = new Error('Once')); }
      testOne() { throw new Error('One'); }
      testTwo() { throw new Error('Two'); }
      testThree() {}
    }
    export class B extends TestCase { testFour() {} }`),
  };
  const outcomes = ({ tests }) => tests.map(({ status, notRun }) => (notRun ? '-' : status)).join(' ');

  it('starts no test after the first failure, and cleans up', async () => {
    const ran = await run(site(files), undefined, ['--bail', 'specs/a.spec.js']);
    expect([ran.code, outcomes(ran), ran.notes('hook')]).to.eql([1, 'skipped flaky failed - - -', ['cleaned']]);
    expect(ran.test('B testFour').skipReason).to.equal('--bail stopped the run after 1 failure');
  });

  it('lets the run end if there are fewer than N', async () => {
    const ran = await run(site(files), undefined, ['--bail', '3', '--grep', 'test']);
    expect(outcomes(ran)).to.equal('failed failed passed passed');
  });
});

describe('Bad input to a run', () => {
  const withOptions = (options) =>
    site({ 'specs/a.spec.js': spec(`export class A extends TestCase { @test(${options}) it() {} }`) });

  it('ends plain Mocha, whose static server is up by then', async () => {
    const files = {
      'specs/a.spec.js': `it('passes', () => {});`,
      'extensions/a.js': 'export default { comands: {} };',
    };
    const { code, output } = await run(site(files), 'mocha');
    expect(output).to.contain('Did you mean "commands"?');
    expect(code).not.to.equal(0);
  });

  for (const [options, args, message] of [
    ['{}', ['run', '--bail', '0'], '--bail: The value must be a whole number from 1'],
    ['{}', ['run', '--reporter', 'spek'], 'Unknown reporter "spek". Did you mean "spec"?'],
    [`{ links: ['javascript:alert(1)'] }`, ['list'], 'the option "links" must be a list of http or https addresses'],
    ['{ expectedFailure: true }', ['list'], 'the option "expectedFailure" must be the reason'],
    [`{ locks: [''] }`, ['list'], 'the option "locks" must be a list of names'],
  ])
    it(`is refused: ${message}`, async () => {
      const { code, output } = await selenaut(withOptions(options), args);
      expect(code).to.equal(2);
      expectShort(output, message);
    });
});

describe('a second browser', () => {
  it("starts outside the test's time @extended", async () => {
    const files = {
      'extensions/a.js': extension(`async sessionFactory({ browser, createDefault }) {
        if (browser.alias === 'slow') await new Promise((resolve) => setTimeout(resolve, 4000));
        return createDefault();
      }`),
      'specs/a.spec.ts': spec(`export class Two extends TestCase {
        async testStarts() { await this.newBrowser('slow'); }
        async testHangsAfterIt() { await this.newBrowser(); await new Promise(() => {}); }
      }`),
    };
    const config = { testTimeout: 3000, browsers: { slow: { name: 'chrome' } } };
    const { results, output } = await selenaut(site(files, config), ['run', '--workers', '1']);
    expect(
      results?.tests.map(({ status }) => status),
      output,
    ).to.eql(['passed', 'failed']);
    expect(output).to.include('timed out after 3.0 s');
  });
});

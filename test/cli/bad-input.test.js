import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { expectShort, run, RUNNERS, site } from '../runner/harness.js';
import { makeProject, selenaut } from '../support/project.js';

const spec = (source) => ({ 'specs/a.spec.ts': `import { TestCase, test } from 'selenaut';\n${source}` });
const FINE = 'export class A extends TestCase { testIt() {} }';

describe('bad input', () => {
  for (const [args, ...parts] of [
    [['rnu'], 'command "rnu"', '"run"'],
    [['run', '--worker', '2'], 'flag "--worker"', '"--workers"'],
    [['run', '--grep'], '--grep needs a value.'],
    [['run', '--browser', 'chrom'], '"chrom"', '"chrome"'],
    [['run', 'specs/b.spec.ts'], 'No spec file was found at specs/b.spec.ts. Did you mean specs/a.spec.ts?'],
  ])
    it(`refuses ${args.join(' ')}`, async () => {
      const { code, output } = await selenaut(makeProject(spec(FINE)), args);
      expectShort(output, ...parts);
      expect(code).to.equal(2);
    });

  const BOTH = {
    'a spec that does not compile': [spec('const a = ;'), 'specs/a.spec.ts does not compile', 'a.spec.ts:2:'],
    'a spec that throws': [
      spec('throw new Error("no key");'),
      'specs/a.spec.ts could not be loaded',
      'no key',
      'a.spec.ts:2:7',
    ],
    'a class that is not exported': [
      spec(`${FINE}\nclass B extends TestCase { testIt() {} }`),
      'specs/a.spec.ts:3: the class B is not exported',
    ],
    'an unknown key': [{ ...spec(FINE), 'config/selenaut.json': { timeot: 1 } }, 'selenaut.json', '"timeout"'],
    'a missing browser': [
      { ...spec(FINE), 'config/selenaut.json': { browsers: { chrome: { binary: './nowhere' } } } },
      'nowhere',
    ],
  };
  const ONE = {
    'an import that is not there': [
      spec('import "../pages/none.js";'),
      'specs/a.spec.ts could not be loaded',
      'pages/none.js',
    ],
    'a class that extends nothing': [
      spec(`${FINE}\nexport class B { testIt() {} }`),
      'specs/a.spec.ts:3:',
      'export class B extends TestCase',
    ],
    'an unknown option': [
      spec('export class A extends TestCase { @test({ retrys: 1 }) it() {} }'),
      'specs/a.spec.ts: A.it',
      '"retries"',
    ],
    'an unknown alias in an option': [
      spec('export class A extends TestCase { @test({ browser: "chrom" }) it() {} }'),
      'specs/a.spec.ts: A.it',
      '"chrome"',
    ],
    'a misspelt hook': [spec('export class A extends TestCase { setup() {} testIt() {} }'), 'Did you mean setUp()?'],
    'an unknown key in an extension': [
      { ...spec(FINE), 'extensions/a.js': 'export default { comands: {} };' },
      'extensions/a.js',
      '"commands"',
    ],
    'a factory that gives no driver': [
      { ...spec(FINE), 'extensions/a.js': 'export default { sessionFactory() {} };' },
      'must return a WebDriver',
    ],
  };
  for (const [title, [files, ...parts]] of Object.entries({ ...BOTH, ...ONE }))
    for (const runner of title in BOTH ? RUNNERS : [RUNNERS[0]])
      it(`explains ${title} under ${runner}`, async () => {
        const ran = await run(site(files), runner);
        const hasBegun = title.includes('factory');
        const said = hasBegun ? ran.results.error : ran.output + ran.tests.map(({ text }) => text).join('\n');
        expectShort(said, ...parts);
        expect(ran.code).to.equal(runner === 'mocha' ? 1 : 2);
        expect(ran.survivors()).to.eql([]);
      });

  it('leaves no earlier report when it finds no test', async () => {
    const cwd = makeProject({
      ...spec(''),
      'reports/junit.xml': '<testsuites/>',
      'reports/results.json': { tests: [] },
    });
    const { code, output, results } = await selenaut(cwd, ['run']);
    expectShort(output, 'No test found in specs/a.spec.ts');
    expect([code, results, existsSync(path.join(cwd, 'reports/junit.xml'))]).to.eql([2, undefined, false]);
  });
});

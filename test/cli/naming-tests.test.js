import path from 'node:path';
import { expect } from 'chai';
import { loadPlan } from '../../src/config/load.js';
import { specFiles } from '../../src/runner/schedule/spec-files.js';
import { makeProject, readResults, selenaut } from '../support/project.js';

const CLASSES = `import { test, TestCase } from 'selenaut';
abstract class Base<T extends { id?: string }> extends TestCase {
  testInherited() {} // inherited
}
export class Cart extends Base<{}> {
  testFirst() {}

  @test({
    each: [1, 2], // decorator
  })
  async pays(row: number): Promise<{ id?: string }> {
    return { id: \`\${row}\` };
  }
  async testLast() {
    if (this.config) {
      void this.testFirst(); // body
    }
  }
}
export class Whole extends TestCase { // class
  testA() {}
  testB() {}
}`;
const BLOCKS = `describe('outer', () => {
  it('one', () => {});
  describe('inner', () => { // block
    it('two', () => {});
    for (const n of [3, 4])
      it('row ' + n, () => {});
  });
  it('five', () => {
    // it
  });
});`;
const lineOf = (source, marker) => source.split('\n').findIndex((line) => line.endsWith(`// ${marker}`)) + 1;
const listed = ({ output }) => output.match(/(?<=^ {2})\S.*?(?= +\[chrome)/gm) ?? output;

describe('Naming tests on the command line', () => {
  const cwd = makeProject({
    'config/selenaut.json': {},
    'config/other.json': { specs: ['specs/whole.spec.js'] },
    'specs/shop/cart.spec.ts': CLASSES,
    'specs/blocks.spec.js': BLOCKS,
    'specs/whole.spec.js': `it('a', () => {});\nit('b', () => {});`,
  });
  const inCart = (marker) => `specs/shop/cart.spec.ts:${lineOf(CLASSES, marker)}`;
  const inBlocks = (marker) => `specs/blocks.spec.js:${lineOf(BLOCKS, marker)}`;

  it('FILE:LINE takes the test, class or block around the line', async () => {
    const places = [inCart('decorator'), inCart('class'), inBlocks('block'), 'specs/whole.spec.js:1', 'specs/whole.*'];
    expect(listed(await selenaut(cwd, ['list', ...places]))).to.eql([
      ...['Cart.pays [1]', 'Cart.pays [2]', 'Whole.testA', 'Whole.testB'],
      ...['outer inner.two', 'outer inner.row 3', 'outer inner.row 4'],
      ...['specs/whole.spec.js.a', 'specs/whole.spec.js.b'],
    ]);
  });

  it('FILE:LINE refuses a line that is in none', async () => {
    const { code, output } = await selenaut(cwd, ['list', 'specs/shop/cart.spec.ts:1']);
    expect([code, output]).to.eql([
      2,
      'No test found at specs/shop/cart.spec.ts:1. Name a line in a test, a class or a describe block.\n',
    ]);
  });

  it('from a subfolder, paths start there, or else at the root', async () => {
    const places = [`cart.spec.ts:${lineOf(CLASSES, 'body')}:7`, inCart('inherited'), inBlocks('it')];
    const { code, output } = await selenaut(path.join(cwd, 'specs/shop'), ['run', ...places, '--out', 'here']);
    expect(code, output).to.equal(0);
    const { tests } = readResults(path.join(cwd, 'specs/shop/here'));
    expect(tests.map(({ id }) => id.replace(' [chrome]', ''))).to.eql([
      'specs/shop/cart.spec.ts:Cart.testInherited',
      'specs/shop/cart.spec.ts:Cart.testLast',
      'specs/blocks.spec.js:outer.five',
    ]);
    expect(
      listed(await selenaut(path.join(cwd, 'specs'), ['list', '--config', '../config/other.json'])),
    ).to.have.length(2);
  });

  it('a package inside a project is no part of it', async () => {
    const outer = makeProject({
      'config/selenaut.json': { timeout: 1234 },
      'lib/package.json': {},
      'lib/src/a.js': '',
    });
    const { code, output } = await selenaut(path.join(outer, 'lib/src'), ['config']);
    expect(code).to.equal(0);
    expect(output).not.to.contain('1234');
  });

  it('a folder also gives its *.test.* files, but the whole project does not', () => {
    const files = ['specs/a.spec.ts', 'specs/b.test.ts', 'specs/old/c.test.ts', 'e2e (1)/d.test.mjs', 'empty/e.ts'];
    const config = { specs: ['specs/**/*.spec.ts', '!specs/old/**'] };
    const root = makeProject({
      'config/selenaut.json': config,
      ...Object.fromEntries(files.map((file) => [file, ''])),
    });
    const found = (...named) => specFiles(loadPlan({}, root).variants[0].settings, named);
    expect(found('specs', 'e2e (1)')).to.eql([files[0], files[1], files[3]]);
    expect([found(), found('.')]).to.eql([[files[0]], [files[0]]]);
    expect(() => found('empty')).to.throw('No spec file was found at empty.');
  });
});

describe('A configuration that is not JSON', () => {
  for (const [name, text, config] of [
    ['selenaut.config.ts', 'export default {};'],
    ['config/selenaut.json', '# Ours\nbaseUrl: http://localhost'],
    ['config/selenaut.json', '// Ours\nmodule.exports = {};'],
    ['ci.yml', '- a', 'ci.yml'],
  ])
    it(`is told so: ${JSON.stringify(text)}`, () => {
      expect(() => loadPlan({ config }, makeProject({ [name]: text }))).to.throw(`${name} is not JSON.`);
    });

  it('is not confused with JSON that has a slip, or another name', () => {
    expect(() => loadPlan({}, makeProject({ 'config/selenaut.json': '{ timeout: 1 }' }))).to.throw('selenaut.json:1: ');
    const root = makeProject({ 'a.js': '{ "timeout": 7 }' });
    expect(loadPlan({ config: 'a.js' }, root).variants[0].settings.timeout).to.equal(7);
  });
});

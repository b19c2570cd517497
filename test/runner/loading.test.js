import { expect } from 'chai';
import { run, RUNNERS, site } from './harness.js';

const failing = (name) => `import { TestCase } from 'selenaut';
interface Gone {
  text: string;
}
export abstract class Base extends TestCase { testBase() {} }
export class ${name} extends Base {
  testLine() {
    throw new Error('grüße');
  }
}`;

const COMMON = {
  'pages/home.ts': `import { Page } from 'selenaut';
    export default class Home extends Page { static path: string = '/'; }`,
  'pages/index.js': `export const answer = 42;`,
  'pages/old.cjs': `module.exports = { old: true };`,
  'extensions/a.ts': `import { defineExtension } from 'selenaut';
    export default defineExtension({ commands: { typed: async (_, n: number) => n + 1 } });`,
  'specs/imports.spec.ts': `import { TestCase, expect, test } from 'selenaut';
    import A from '../pages/home';
    import B from '../pages/home.js';
    import C from '@pages/home';
    import { answer } from '../pages';
    import { old } from '../pages/old.cjs';
    export default class Imports extends TestCase {
      @test async bare() { await this.open(A); expect([B, C, answer, old]).to.eql([A, A, 42, true]); }
      @test() async empty() { expect(await this.browser.commands.typed(1)).to.equal(2); }
      @test({ title: 'titled' }) async options() { expect(await this.browser.commands.plain()).to.equal('js'); }
    }`,
  'specs/await.spec.ts': `import { TestCase, expect } from 'selenaut';
    import Home from '../pages/home.js';
    import { answer } from '../pages/index.js';
    const value: number = await Promise.resolve(42);
    export class Named extends TestCase { async testIt() { await this.open(Home); expect(value).to.equal(answer); } }
    export default class extends TestCase { testIt() {} }`,
  'specs/bom.spec.ts': `\ufeff${failing('Bom').replaceAll('\n', '\r\n')}`,
  'specs/wide.spec.ts': Buffer.from(`\ufeff${failing('Wide')}`, 'utf16le'),
};
const paths = { '@pages/*': ['./pages/*'] };

const PROJECTS = {
  'an ESM project with standard decorators': {
    'tsconfig.json': Buffer.from(`\ufeff${JSON.stringify({ compilerOptions: { paths } })}`, 'utf16le'),
    'extensions/b.js': `export default { commands: { plain: () => 'js' } };`,
    'specs/plain.spec.js': `import { TestCase } from 'selenaut';
      export class Plain extends TestCase { testLine() { throw new Error('here'); } }`,
  },
  'a CommonJS project with experimental decorators': {
    'package.json': {},
    'tsconfig.json': { compilerOptions: { paths, experimentalDecorators: true } },
    'extensions/b.js': `module.exports = require('selenaut').defineExtension({ commands: { plain: () => 'js' } });`,
    'specs/plain.spec.js': `const { TestCase } = require('selenaut'); require('../pages/home');
      module.exports = class Plain extends TestCase { testLine() { throw new Error('here'); } };`,
  },
};

for (const runner of RUNNERS) {
  for (const [title, files] of Object.entries(PROJECTS)) {
    describe(`${title}, under ${runner}`, () => {
      let ran;
      before(async () => (ran = await run(site({ ...COMMON, ...files }), runner)));

      it('resolves imports as TypeScript does, and takes every form of @test', () => {
        for (const name of ['bare', 'empty', 'titled']) ran.passed(`Imports ${name}`);
      });

      it('finds default and named exports after a top-level await', () => {
        ran.passed('Named testIt');
        ran.passed('await testIt');
      });

      it('names the right lines, also with a BOM, CRLF or UTF-16', () => {
        ran.failed('Plain testLine', 'Plain.testLine (specs/plain.spec.js:2:');
        ran.failed('Bom testLine', 'grüße', 'Bom.testLine (specs/bom.spec.ts:8:11)');
        ran.failed('Wide testLine', 'grüße', 'Wide.testLine (specs/wide.spec.ts:8:11)');
        expect(ran.tests.filter(({ fullTitle }) => fullTitle.startsWith('Base'))).to.eql([]);
      });
    });
  }
}

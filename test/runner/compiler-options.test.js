import { expect } from 'chai';
import { addPackage, makeProject, selenaut } from '../support/project.js';
import { expectShort, run, site } from './harness.js';

const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true };
const OWN_KEYS = `class Fields { declared!: string; assigned = 1; }
export const keys = Object.keys(new Fields()).join();`;

const DECORATED = `import { Widget, Options } from './widget';
const types: string[] = [];
Object.assign(Reflect, { metadata: (key: string, type: Function) => () => void (key === 'design:type' && types.push(type.name)) });
const marked = (target: object, name: string) => {};
export class Screen {
  @marked widget!: Widget;
  @marked options!: Options;
  static fail() {
    throw new Error(types.join()); // fail
  }
}`;

const decorated = (folder, extension) => ({
  [`${folder}/widget.ts`]: 'export class Widget {}\nexport interface Options { size: number }',
  [`${folder}/screen.ts`]: DECORATED,
  [`specs/${folder}.spec.${extension}`]: `import { Screen } from '../${folder}/screen';
    describe('${folder}', () => it('has metadata', () => Screen.fail()));`,
});

const FILES = {
  'tsconfig.json': { compilerOptions: { target: 'ES2020', ...METADATA } },
  ...decorated('esm', 'ts'),
  ...decorated('commonjs', 'cts'),
  'commonjs/package.json': {},
  'public/index.html': '<!doctype html><label>Name <input id="who"></label>',
  'specs/pages.spec.ts': `import { expect, Form, Page, test, TestCase } from 'selenaut';
    class Person extends Form { readonly fields = { person: 'Name' }; }
    class Home extends Page {
      static path = '/';
      readonly form = this.component(Person, 'body');
      readonly ready = this.find('#who');
    }
    export class Pages extends TestCase {
      static options = { tags: ['old'] };
      page!: Home;
      async setUp() { this.page = await this.open(Home); }
      @test async fills() {
        await this.page.form.fill({ person: 'Ada' });
        await expect(this.page.ready).to.have.value('Ada');
      }
    }`,
};

describe('emitDecoratorMetadata', () => {
  let ran;
  before(async () => {
    const cwd = site(FILES, { specs: ['specs/*'] });
    addPackage(cwd, 'typescript');
    ran = await run(cwd);
  });

  for (const folder of ['esm', 'commonjs'])
    it(`gives the types of fields, an imported interface too, and keeps the lines, in ${folder}`, () => {
      ran.failed(`${folder} has metadata`, 'Widget,Object', ran.at(`${folder}/screen.ts`, 'fail'));
    });

  it('leaves the fields of specs, pages and forms working, with an old target', () => {
    ran.passed('Pages fills');
  });

  it('asks for TypeScript in a project that has none', async () => {
    const files = { 'tsconfig.json': FILES['tsconfig.json'], ...decorated('pages', 'ts') };
    const { code, output } = await selenaut(makeProject(files), ['list']);
    expectShort(output, 'pages/screen.ts has decorators', 'npm install --save-dev typescript');
    expect(code).to.equal(2);
  });
});

describe('Class fields', () => {
  it("follow the rules of the tsconfig's target, and the standard's without one", async () => {
    const options = {
      old: { target: 'ES2020' },
      recent: { target: 'ES2022' },
      told: { target: 'ES2020', useDefineForClassFields: true },
      unset: {},
    };
    const files = Object.entries(options).flatMap(([name, compilerOptions]) => [
      [`${name}/tsconfig.json`, { compilerOptions }],
      [`${name}/keys.ts`, OWN_KEYS],
      [`specs/${name}.spec.ts`, `import { keys } from '../${name}/keys'; it('${name}: ' + keys, () => {});`],
    ]);
    const { output } = await selenaut(makeProject(Object.fromEntries(files)), ['list']);
    expect(output).to.contain('old: assigned');
    for (const name of ['recent', 'told', 'unset']) expect(output).to.contain(`${name}: declared,assigned`);
  });
});

import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { eventually, makeProject, selenaut, startSelenaut } from '../support/project.js';

const alias = (target, more = {}) => ({ compilerOptions: { paths: { '@/*': [`${target}/*`] }, ...more } });
const exporting = (word) => `export const word = '${word}';`;
const passingOn = (from) => `export { word } from '${from}';`;

/** A spec whose one title is the `word` of each module. */
function specOf(modules) {
  const imports = modules.map((name, at) => `import { word as w${at} } from '${name}';`);
  return `${imports.join('\n')}\nit([${modules.map((_, at) => `w${at}`)}].join(' '), () => {});`;
}

const FILES = {
  'tsconfig.json': {
    files: [],
    references: [{ path: './specs' }, { path: './tsconfig.app.json' }, { path: './unbuilt' }],
  },
  'specs/tsconfig.json': '// Aliases are in the base.\n{ "extends": "../config/base", }',
  'config/base.json': Buffer.from(`\ufeff${JSON.stringify(alias('../pages'))}`, 'utf16le'),
  'pages/word.ts': exporting('nearest'),
  'pages/stray.ts': passingOn('@/lent'),
  'pages/lent.ts': exporting('lent'),
  'pages/twin.ts': exporting('file'),
  'pages/twin/index.tsx': exporting('folder'),

  'tsconfig.app.json': { ...alias('./app', { jsx: 'preserve', jsxImportSource: '@/view' }), include: ['app'] },
  'app/word.ts': exporting('referenced'),
  'app/view/jsx-runtime.ts': 'export const jsx = (tag: string) => tag;',
  'app/main.ts': passingOn('@/word'),
  'app/automatic.tsx': 'export const word: string = <automatic />;',

  'legacy/jsconfig.json': alias('./lib', { jsx: 'react', jsxFactory: 'h' }),
  'legacy/lib/word.jsx': 'const h = (tag) => tag; export const word = <classic />;',
  'legacy/main.js': passingOn('@/word'),

  'uninstalled/tsconfig.json': { extends: '@company/tsconfig', ...alias('.') },
  'uninstalled/main.ts': passingOn('@/view.js'),
  'uninstalled/view.tsx': `export const View = () => <p />; ${exporting('constant')}`,

  'specs/a.spec.ts': specOf([
    '@/word',
    '@/stray',
    '../pages/twin',
    '../pages/twin/',
    '../app/main',
    '../app/automatic.jsx',
    '../legacy/main',
    '../uninstalled/main',
  ]),
};

describe('Imports', () => {
  for (const type of ['module', 'commonjs']) {
    it(`follow each file's own tsconfig.json or jsconfig.json, in a ${type} project`, async () => {
      const { code, output } = await selenaut(makeProject({ ...FILES, 'package.json': { type } }), ['list']);
      expect(code, output).to.equal(0);
      expect(output).to.contain('nearest lent file folder referenced automatic classic constant');
    });
  }

  it("name the project's tsconfig.json if its base is missing", async () => {
    const cwd = makeProject({ 'tsconfig.json': { extends: './gone.json' }, 'specs/a.spec.ts': specOf([]) });
    const { code, output } = await selenaut(cwd, ['list']);
    expect(code).to.equal(2);
    expect(output).to.contain('tsconfig.json cannot be used').and.contain('gone.json');
  });

  it('are followed by --watch, into .tsx files and the base of a tsconfig.json', async () => {
    const cwd = makeProject({
      'specs/tsconfig.json': { extends: '../base.json' },
      'base.json': alias('./old'),
      'old/view.tsx': passingOn('./word'),
      'old/word.jsx': exporting('first'),
      'new/view.tsx': exporting('third'),
      'specs/a.spec.ts': specOf(['@/view']),
    });
    const watching = startSelenaut(cwd, ['run', '--watch', '--workers', '1']);
    const ran = (word) => eventually(() => new RegExp(`✓.*${word}[^]*Watching`).test(watching.output()), word);
    try {
      await ran('first');
      writeFileSync(path.join(cwd, 'old/word.jsx'), exporting('second'));
      await ran('second');
      writeFileSync(path.join(cwd, 'base.json'), JSON.stringify(alias('./new')));
      await ran('third');
    } finally {
      watching.child.kill('SIGINT');
      await watching.done;
    }
  });
});

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { parseArguments } from '../../src/cli/arguments.js';
import { makeProject, ROOT } from '../support/project.js';

const read = (page) => readFileSync(path.join(ROOT, page), 'utf8');
const withoutCode = (text) => text.replace(/^```[^]*?^```/gm, '');
const pages = ['README.md', ...readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

/** A block without imports is the body of a test. Each keeps its line numbers, so that errors point into the page. */
function examplesIn(page) {
  const text = read(page);
  return [...text.matchAll(/^```ts\n([^]*?)^```/gm)].map(({ 1: code, index }) => {
    const line = text.slice(0, index).split('\n').length;
    const placed = '\n'.repeat(line) + code;
    const module = /^(import|export) /m.test(code)
      ? placed
      : `import { expect, TestCase } from 'selenaut'; export class Example extends TestCase { async test() {${placed}} }`;
    return [`${page}.${line}.ts`, module];
  });
}

function anchorsOf(page) {
  return [...withoutCode(read(page)).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe('The documentation', () => {
  it('has TypeScript examples that check under strict', () => {
    const examples = Object.fromEntries(pages.flatMap(examplesIn));
    const folder = makeProject({ 'package.json': { type: 'module' }, ...examples });
    const settings = {
      ...JSON.parse(read('tsconfig.base.json')).compilerOptions,
      typeRoots: ['node_modules/@types'],
      paths: {
        'selenaut/qooxdoo': [path.join(ROOT, 'src/qooxdoo/index.ts')],
        selenaut: [path.join(ROOT, 'src/index.ts')],
        'selenium-webdriver': [path.join(ROOT, 'node_modules/@types/selenium-webdriver/index.d.ts')],
      },
    };
    const files = Object.keys(examples).map((name) => path.join(folder, name));
    const { options } = ts.convertCompilerOptionsFromJson(settings, ROOT);
    const program = ts.createProgram([...files, path.join(ROOT, 'src/mocha.ts')], options);
    const errors = files
      .map((file) => program.getSourceFile(file))
      .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]);
    const host = { getCurrentDirectory: () => folder, getCanonicalFileName: (name) => name, getNewLine: () => '\n' };
    expect(files).not.to.have.length(0);
    expect(ts.formatDiagnostics(errors, host)).to.equal('');
  });

  it('has pipelines whose Selenaut commands are known, and that keep .selenaut/', async () => {
    const recipes = [...read('docs/ci.md').matchAll(/^```(?:yaml|groovy)\n([^]*?)^```/gm)].map(([, text]) => text);
    expect(recipes).to.have.length(6);
    for (const recipe of recipes) {
      expect(recipe).to.contain('.selenaut').and.contain('npx selenaut run');
      for (const [, name, rest] of recipe.replace(/\$\{\{.*?\}\}/g, '1').matchAll(/npx selenaut (\w+) ([^|'\n]*)/g)) {
        const { default: command } = await import(`../../src/cli/${name}.js`);
        expect(() => parseArguments(command, rest.trim().split(' '))).not.to.throw();
      }
    }
  });

  it('has relative links that resolve', () => {
    const links = pages.flatMap((page) =>
      [...withoutCode(read(page)).matchAll(/\]\((?![a-z]+:)([^)\s]+)\)/g)].map(([, link]) => ({ page, link })),
    );
    const broken = links.filter(({ page, link }) => {
      const [file, anchor] = link.split('#');
      const target = file ? path.join(path.dirname(page), file) : page;
      return !existsSync(path.join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(links).not.to.have.length(0);
    expect(broken).to.eql([]);
  });
});

import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { signsOfSuite } from '../../src/cli/existing-suite.js';
import { ignoredHooksNotice } from '../../src/cli/mocharc.js';
import { makeProject, ROOT, selenaut, start } from '../support/project.js';

const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

describe('init', () => {
  for (const [sign, files] of [
    ['.mocharc.yml', { '.mocharc.yml': 'timeout: 1' }],
    ['.mocharc.cjs', { '.mocharc.cjs': '' }],
    ['the "mocha" section of package.json', { 'package.json': { mocha: {} } }],
    ['the "test" script of package.json', { 'package.json': { scripts: { test: 'node check.js' } } }],
    ['the "e2e" script of package.json', { 'package.json': { scripts: { e2e: 'mocha ui' } } }],
    ['tsconfig.json', { 'tsconfig.json': {} }],
    ['tests/', { 'tests/a.js': '' }],
  ])
    it(`takes ${sign} for a sign of a suite`, () => {
      expect(signsOfSuite(makeProject(files))).to.eql([sign]);
    });

  it('writes the sample after npm init, and sees no suite in what it wrote', async () => {
    const cwd = makeProject({ 'package.json': { scripts: { test: 'echo "Error: no test specified" && exit 1' } } });
    expect((await selenaut(cwd, ['init'])).output).to.contain('Next: npx selenaut run');
    expect(filesIn(cwd)).to.include.members(['.mocharc.json', 'tsconfig.json', 'specs/greeter.spec.ts']);
    expect(signsOfSuite(cwd)).to.eql([]);
  });

  it('leaves a suite running under plain Mocha, and points to selenaut mocha', async () => {
    const cwd = makeProject({ 'test/a.js': "it('is theirs', () => {});" });
    const { code, output } = await selenaut(cwd, ['init']);
    expect(output).to.contain('(test/)').and.contain('Next: npx selenaut mocha');
    expect(code).to.equal(0);
    expect(filesIn(cwd)).to.eql(['.gitignore', 'config', 'config/selenaut.json', 'test', 'test/a.js']);
    const mocha = await start(cwd, process.execPath, [path.join(ROOT, 'node_modules/mocha/bin/mocha.js')]).done;
    expect(mocha.output).to.contain('is theirs').and.contain('1 passing');
  });
});

describe("Hooks in Mocha's configuration", () => {
  for (const [name, content] of Object.entries({
    '.mocharc.jsonc': '// Ours first.\n{ "require": ["selenaut/mocha", "hooks.js"] }',
    '.mocharc.yml': 'file:\n  - hooks.js',
    '.mocharc.cjs': "console.log('noise'); module.exports = { require: 'hooks' + '.js' };",
    'package.json': { mocha: { require: 'hooks.js' } },
  }))
    it(`are found in ${name}`, () => {
      expect(ignoredHooksNotice(makeProject({ [name]: content }))).to.contain(`${name} loads hooks.js, which`);
    });

  it('are not found in our own set-up, or in a file that cannot be read', () => {
    expect(ignoredHooksNotice(ROOT)).to.equal(undefined);
    for (const files of [{ '.mocharc.json': { require: 'selenaut/mocha' } }, { '.mocharc.js': 'throw 1' }])
      expect(ignoredHooksNotice(makeProject(files))).to.equal(undefined);
  });

  it('get a notice from selenaut run, even when it finds no spec', async () => {
    const { output } = await selenaut(makeProject({ '.mocharc.json': { require: 'hooks.js' } }), ['run']);
    expect(output).to.contain('.mocharc.json loads hooks.js').and.contain('npx selenaut mocha');
  });
});

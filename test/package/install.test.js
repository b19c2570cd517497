// The package as a user gets it: installed into an empty folder, with its dependencies from the registry.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { builtinModules } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import ts from 'typescript';
import { makeProject, readResults, ROOT } from '../support/project.js';
import { copyOfSource, INSTALL, nodeOf, npx, run, tarball } from './packing.js';
import { TYPED_FILES } from './typed-files.js';

const statuses = (out) => readResults(out).tests.map(({ status }) => status);

async function gitUrl() {
  const copy = copyOfSource();
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Copy']]) await run(copy, 'git', args);
  return `git+${pathToFileURL(copy).href}`;
}

async function projectWith(source, type) {
  const project = makeProject({ 'package.json': { type } });
  await run(project, 'npm', [...INSTALL, '--save-dev', await source]);
  await npx(project, ['selenaut', 'init']);
  return project;
}

let installs;

/** All at once, since they mostly wait for the registry. A failed one fails only the tests that need it. */
async function installed(name) {
  installs ??= {
    packed: projectWith(tarball(), 'commonjs'),
    git: projectWith(gitUrl(), 'module'),
    24: nodeOf(24),
    latest: nodeOf('latest'),
  };
  await Promise.allSettled(Object.values(installs));
  return installs[name];
}

/** Adds the tests that every kind of install must pass, and gives a function for the project's folder. */
function testsOfInstall(name) {
  let project;

  before(async function () {
    this.timeout(600_000);
    project = await installed(name);
  });

  it('runs the project that init writes', async () => {
    await npx(project, ['selenaut', 'run']);
    expect(statuses(path.join(project, 'reports'))).to.eql(['passed', 'passed', 'passed']);
  });

  it('runs it under Mocha, with an extension and a describe block', async () => {
    addTypedFiles(project);
    expect(await npx(project, ['mocha'])).to.match(/\b4 passing/);
  });

  it('has types that check under strict, libraries included', async () => {
    addTypedFiles(project);
    const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc');
    const files = await run(project, process.execPath, [tsc, '--strict', '--skipLibCheck', 'false', '--listFiles']);
    expect(files).to.include('selenaut/dist/index.d.ts').and.include('specs/typed.spec.ts');
  });

  return () => project;
}

function addTypedFiles(project) {
  mkdirSync(path.join(project, 'extensions'), { recursive: true });
  for (const [name, text] of Object.entries(TYPED_FILES)) writeFileSync(path.join(project, name), text);
}

function holdsAny(node) {
  return node.kind === ts.SyntaxKind.AnyKeyword || ts.forEachChild(node, holdsAny) === true;
}

describe('The package, from npm pack, in a CommonJS project @extended', () => {
  const project = testsOfInstall('packed');
  const read = (file) => readFileSync(path.join(project(), 'node_modules', file), 'utf8');
  const published = () => {
    const folder = path.join(project(), 'node_modules/selenaut');
    return readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
      .filter((file) => !file.startsWith('node_modules'));
  };

  it('holds only what a user needs', () => {
    const needed =
      /^(package\.json|README\.md|LICENSE|bin\/(selenaut\.js|require\.cjs)|config\/selenaut\.schema\.json|docs\/.*\.md|skill\/SKILL\.md|templates\/.*|dist\/.*\.(js|d\.ts|txt))$/;
    expect(published().filter((file) => !needed.test(file))).to.eql([]);
    expect(published()).to.include.members([
      'dist/engine.txt',
      'dist/engine.LICENSES.txt',
      'skill/SKILL.md',
      'LICENSE',
    ]);
  });

  it('imports only packages that it depends on', () => {
    const known = [...Object.keys(JSON.parse(read('selenaut/package.json')).dependencies), ...builtinModules];
    const imported = published()
      .filter((file) => /^dist\/.*\.(js|ts)$/.test(file))
      .flatMap((file) => ts.preProcessFile(read(`selenaut/${file}`)).importedFiles)
      .filter(({ fileName }) => !/^(\.|node:)/.test(fileName))
      .map(({ fileName }) => /^(@[^/]+\/)?[^/]+/.exec(fileName)[0]);
    expect(imported).to.include('mocha');
    expect(imported.filter((name) => !known.includes(name))).to.eql([]);
  });

  it('declares nothing as any', () => {
    const declarations = published().filter((file) => file.endsWith('.d.ts'));
    const parse = (file) => ts.createSourceFile(file, read(`selenaut/${file}`), ts.ScriptTarget.Latest);
    expect(declarations).to.include('dist/browser/locator.d.ts');
    expect(declarations.filter((file) => holdsAny(parse(file)))).to.eql([]);
  });

  it('gets a selenium-webdriver that supports this Node', () => {
    const { engines } = JSON.parse(read('selenium-webdriver/package.json'));
    expect(Number(/\d+/.exec(engines.node)[0])).to.be.at.most(parseInt(process.versions.node));
  });

  for (const [version, least] of [
    [24, 24],
    ['latest', 26],
  ])
    it(`runs on Node ${version}, with no warning`, async () => {
      const env = { PATH: (await installed(version)) + path.delimiter + process.env.PATH };
      const node = (...args) => run(project(), 'node', args, env);
      expect(parseInt((await node('--version')).slice(1))).to.be.at.least(least);

      // An ES module, since only those need the hooks that Node has changed.
      const spec = 'greeter.spec.mts';
      cpSync(path.join(project(), 'specs/greeter.spec.ts'), path.join(project(), 'specs', spec));
      const own = await node('node_modules/.bin/selenaut', 'run', `specs/${spec}`, '--out', `on-${version}`);
      rmSync(path.join(project(), 'specs', spec));
      expect(statuses(path.join(project(), `on-${version}`))).to.eql(['passed', 'passed', 'passed']);
      const plain = await node('node_modules/.bin/mocha', '-g', 'Greeter');
      expect(plain).to.match(/\b3 passing/);
      expect(own + plain).not.to.match(/Warning/);
    });

  // Last, since these change the project.
  for (const major of [10, 11])
    it(`runs under the project's own Mocha ${major}`, async () => {
      await run(project(), 'npm', [...INSTALL, '--save-dev', `mocha@${major}`]);
      expect(await npx(project(), ['mocha', '--version'])).to.match(new RegExp(`^${major}\\.`));
      expect(await npx(project(), ['mocha', '-g', 'Greeter'])).to.match(/\b3 passing/);
      await npx(project(), ['selenaut', 'mocha', '-g', 'Greeter', '--out', `on-${major}`]);
      expect(statuses(path.join(project(), `on-${major}`))).to.eql(['passed', 'passed', 'passed']);
    });
});

describe('The package, from a git URL, in an ESM project @extended', () => {
  testsOfInstall('git');
});

describe('The lock file', () => {
  it('names no registry, so that it installs through any mirror', () => {
    const { packages } = JSON.parse(readFileSync(path.join(ROOT, 'package-lock.json'), 'utf8'));
    expect(packages).to.have.property('node_modules/mocha');
    expect(Object.keys(packages).filter((name) => packages[name].resolved)).to.eql([]);
  });
});

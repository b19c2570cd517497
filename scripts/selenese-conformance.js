// Runs the public Selenese files of a folder: as they are, through a Grid, and converted to class specs.
// Usage: npm run conformance -- FOLDER [--modes local,grid,converted] [flags of selenaut run]
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { serveFolder } from '../src/session/static-server.js';
import { relativePath } from '../src/support/stack.js';
import { startGrid } from '../test/support/grid.js';
import { makeProject, ROOT, selenaut, STRICT, start } from '../test/support/project.js';

const [folder, ...flags] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder, as in: npm run conformance -- ../selenese');
const modes = flags.includes('--modes')
  ? flags.splice(flags.indexOf('--modes'), 2)[1].split(',')
  : ['local', 'grid', 'converted'];
const sets = readdirSync(folder)
  .map((name) => path.resolve(folder, name))
  .filter((each) => existsSync(path.join(each, 'cases.json')));
if (sets.length === 0) throw new Error(`No folder in ${folder} has a cases.json.`);

/** Gives the names of the files that did not pass, each with the reason. */
async function failures(project, files, args) {
  const { results, output } = await selenaut(project, ['run', ...files, '--workers', '3', ...args, ...flags]);
  if (!results) throw new Error(output);
  return files.flatMap((file) => {
    const tests = results.tests.filter((test) => test.file === relativePath(project, file));
    const bad = tests.find(({ status }) => status !== 'passed');
    const reason =
      bad?.attempts[0]?.errors.map(({ message }) => message).join('\n') ?? results.error ?? 'it has no test';
    return tests.length > 0 && !bad ? [] : [`  ${path.basename(file)}: ${reason.replaceAll('\n', '\n    ')}`];
  });
}

async function converted(files) {
  const project = makeProject({ 'package.json': { type: 'module' }, 'tsconfig.json': { compilerOptions: STRICT } });
  for (const args of [
    [path.join(ROOT, 'bin/selenaut.js'), 'convert', ...files],
    [path.join(ROOT, 'node_modules/typescript/bin/tsc')],
  ]) {
    const { code, output } = await start(project, process.execPath, args).done;
    if (code !== 0) throw new Error(output);
  }
  return [project, readdirSync(path.join(project, 'specs')).map((name) => path.join(project, 'specs', name))];
}

for (const mode of modes) {
  const grid = mode === 'grid' ? await startGrid() : undefined;
  for (const set of sets) {
    const { root, basePath, cases } = JSON.parse(readFileSync(path.join(set, 'cases.json'), 'utf8'));
    const server = await serveFolder(path.join(set, root));
    const originals = cases.map(({ file }) => path.join(set, file));
    const [project, files] = mode === 'converted' ? await converted(originals) : [makeProject(), originals];
    const failed = await failures(project, files, [
      '--base-url',
      server.url + basePath,
      ...(grid ? ['--grid', grid.url] : []),
    ]);
    await server.stop();
    console.log(
      [`${path.basename(set)}, ${mode}: ${cases.length - failed.length} of ${cases.length} pass`, ...failed].join('\n'),
    );
    if (failed.length > 0) process.exitCode = 1;
  }
  await grid?.stop();
}

// The package as a file, and what installs it.
import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, ROOT, start } from '../support/project.js';

export const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline'];
const NOT_SOURCE = ['.git', '.cache', '.env', 'node_modules', 'dist', 'reports'];

export async function run(cwd, command, args, env) {
  const { code, output } = await start(cwd, command, args, env).done;
  expect(code, `${command} ${args.join(' ')}\n${output}`).to.equal(0);
  return output;
}

/** `--no` keeps npx from fetching a package of the same name if the install has failed. */
export const npx = (cwd, args, env) => run(cwd, 'npx', ['--no', '--', ...args], env);

/** Packing rebuilds dist/, which other tests are using, so it happens in a copy. */
export function copyOfSource() {
  const copy = makeProject();
  cpSync(ROOT, copy, { recursive: true, filter: (file) => !NOT_SOURCE.includes(path.relative(ROOT, file)) });
  return copy;
}

let packed;

export function tarball() {
  return (packed ??= pack());
}

async function pack() {
  const copy = copyOfSource();
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(copy, 'node_modules'));
  const out = makeProject();
  await run(copy, 'npm', ['pack', '--pack-destination', out]);
  return path.join(out, readdirSync(out)[0]);
}

/** Gives the folder of the program. */
export async function nodeOf(version) {
  const name = `node-linux-${process.arch}`;
  const home = makeProject({ 'package.json': {} });
  await run(home, 'npm', ['install', '--no-audit', '--no-fund', `${name}@${version}`]);
  return path.join(home, 'node_modules', name, 'bin');
}

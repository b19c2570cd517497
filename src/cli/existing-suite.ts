import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { isFile, readTextFile } from '../support/text-file.js';
import { findMocharc, readManifest } from './mocharc.js';

const TEST_FOLDERS = ['test', 'tests', 'spec', 'e2e'];
// What `npm init` writes, and a script that runs Selenaut's own specs.
const NO_SUITE = /no test specified|\bselenaut run\b/;

/** What shows that a folder has tests or a build of its own. The files that `init` itself writes do not count. */
export function signsOfSuite(folder: string): string[] {
  const isTheirs = (name: string) => {
    const file = path.join(folder, name);
    return isFile(file) && !readTextFile(file).includes('selenaut/mocha');
  };
  const files = [findMocharc(folder) ?? [], 'tsconfig.json'].flat().filter(isTheirs);
  const folders = TEST_FOLDERS.filter((name) => hasEntries(path.join(folder, name))).map((name) => `${name}/`);
  return [...files, ...signsInManifest(folder), ...folders];
}

function signsInManifest(folder: string): string[] {
  const { mocha, scripts } = readManifest(folder);
  const script = Object.entries((scripts ?? {}) as Record<string, string>).find(
    ([name, command]) => /\b_?mocha\b/.test(command) || (name === 'test' && !NO_SUITE.test(command)),
  );
  return [
    ...(mocha ? ['the "mocha" section of package.json'] : []),
    ...(script ? [`the "${script[0]}" script of package.json`] : []),
  ];
}

function hasEntries(folder: string): boolean {
  try {
    return statSync(folder).isDirectory() && readdirSync(folder).length > 0;
  } catch {
    return false;
  }
}

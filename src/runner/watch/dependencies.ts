import path from 'node:path';
import { resolveImport } from '../../extensions/loader/project-files.js';
import { tsconfigsFor } from '../../extensions/loader/tsconfig.js';
import { packagePath } from '../../support/package.js';
import { isFile, readTextFile } from '../../support/text-file.js';

const QUOTED = /(?<=["'`>])[\p{L}\p{N}_./@~#$ -]{1,200}(?=["'`<])/gu;

/** The file, and every file that a text in it names, however indirectly: imports, data, a suite's test cases. */
export function dependenciesOf(file: string, root: string, found = new Set<string>()): Set<string> {
  if (found.size === found.add(file).size || !/\.([cm]?[jt]sx?|x?html?|side)$/.test(file)) return found;
  for (const text of new Set(textOf(file).match(QUOTED))) {
    const imported = /[jt]sx?$/.test(file) ? importedBy(file, text) : undefined;
    const named =
      imported ??
      [path.dirname(file), root]
        .map((folder) => path.resolve(folder, text))
        .find((each) => path.extname(each) && isFile(each));
    if (named && !named.includes('node_modules') && !named.startsWith(packagePath('dist')))
      dependenciesOf(named, root, found);
  }
  return found;
}

function importedBy(file: string, text: string): string | undefined {
  try {
    // Its options change what the file means, also if it imports by no alias.
    tsconfigsFor(file);
    return resolveImport(text, file);
  } catch {
    // The run will say what is wrong with the tsconfig.json.
    return undefined;
  }
}

function textOf(file: string): string {
  try {
    return readTextFile(file);
  } catch {
    // The run will say what is wrong with it.
    return '';
  }
}

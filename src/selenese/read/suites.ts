import { messageOf, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import type { Suite } from '../model.js';
import { readLegacyText } from './decode.js';
import { readSide } from './side.js';
import { broken, stem, TableReader } from './tables.js';

/** Goes by content, since these files come with any extension or none. A file that cannot be read is one failing test. */
export function readSuites(file: string, root: string): Suite[] {
  try {
    const text = readLegacyText(file, relativePath(root, file));
    const suites = text.trimStart().startsWith('{') ? readSide(text, file, root) : [new TableReader(root).suite(file)];
    return numbered(suites).map((suite) => ({ ...suite, scripts: numbered(suite.scripts) }));
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return [{ name: stem(file), scripts: [broken(stem(file), file, messageOf(error))], isShared: false }];
  }
}

/** A suite may run one test twice. */
function numbered<T extends { name: string }>(items: T[]): T[] {
  const taken = new Set<string>();
  return items.map((item) => {
    let { name } = item;
    for (let count = 2; taken.has(name); count++) name = `${item.name} (${count})`;
    taken.add(name);
    return { ...item, name };
  });
}

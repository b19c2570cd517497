import { messageOf, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import type { Suite } from '../model.js';
import { readLegacyText } from './decode.js';
import { firstMark, parseJson } from './json.js';
import { broken, stem } from './scripts.js';
import { readSide } from './side.js';
import { TableReader } from './tables.js';
import { isMacro, MacroReader } from './uivision.js';

/** Goes by content, since these files come with any extension or none. A file that cannot be read is one failing test. */
export function readSuites(file: string, root: string): Suite[] {
  try {
    const { text, warning } = readLegacyText(file, relativePath(root, file));
    const suites = firstMark(text) === '{' ? fromJson(text, file, root) : [new TableReader(root).suite(file)];
    return numbered(suites).map((suite) => ({
      ...suite,
      scripts: numbered(suite.scripts).map((script) => ({ ...script, warning: script.warning ?? warning })),
    }));
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    return [{ name: stem(file), scripts: [broken(stem(file), file, messageOf(error))], isShared: false }];
  }
}

function fromJson(text: string, file: string, root: string): Suite[] {
  const json = parseJson(text, relativePath(root, file));
  if (!isMacro(json)) return readSide(json, file, root);
  return [{ name: stem(file), scripts: [new MacroReader(root).script(json, file)], isShared: false }];
}

/** A suite may run one test twice. */
function numbered<T extends { name: string }>(items: T[]): T[] {
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  return items.map((item) => {
    let { name } = item;
    while (taken.has(name))
      name = `${item.name} (${counts.set(item.name, (counts.get(item.name) ?? 1) + 1).get(item.name)})`;
    taken.add(name);
    return { ...item, name };
  });
}

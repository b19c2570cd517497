// The lines of the tree: files, their classes, and their tests.
import { groupBy } from '../../report/group.js';
import type { ListedTest } from '../../runner/schedule/listed-test.js';
import { state } from './connection.js';

export interface Row {
  /** A test's is its id. */
  key: string;
  label: string;
  level: 1 | 2 | 3;
  tests: ListedTest[];
  children: Row[];
  /** Why its file does not load. */
  error?: string;
}

export function fileRows(tests: ListedTest[], brokenFiles: string[]): Row[] {
  const alike = groupBy(state.tests, ({ file, className, name }) => [file, className, name]);
  const runSeveralWays = new Set(alike.filter(({ length }) => length > 1).flat());
  const testRow = (test: ListedTest): Row => {
    const where = runSeveralWays.has(test) ? test.variant || test.browser : '';
    return { key: test.id, label: test.title + (where && ` [${where}]`), level: 3, tests: [test], children: [] };
  };
  const classRow = (own: [ListedTest, ...ListedTest[]]): Row => {
    const [{ file, className }] = own;
    return {
      key: `${file}:${className}`,
      label: className || '(top level)',
      level: 2,
      tests: own,
      children: own.map(testRow),
    };
  };
  const sound = groupBy(tests, ({ file }) => [file]).map((own): Row => {
    const children = groupBy(own, ({ className }) => [className]).map(classRow);
    return { key: own[0].file, label: own[0].file, level: 1, tests: own, children };
  });
  const broken = brokenFiles.map((file): Row => ({
    key: file,
    label: file,
    level: 1,
    tests: [],
    children: [],
    error: state.errors[file],
  }));
  return [...sound, ...broken].sort((a, b) => (a.key < b.key ? -1 : 1));
}

export function findRow(rows: Row[], key: string): Row | undefined {
  for (const row of rows) {
    const found = row.key === key ? row : findRow(row.children, key);
    if (found) return found;
  }
  return undefined;
}

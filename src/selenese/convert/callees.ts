// Which scripts a test includes or runs.
import type { Row, Script } from '../model.js';
import { isComputed, substitute } from '../variables.js';

/** A variable in its target must be stored once, as plain text, among `rows`. */
export function calleeOf(row: Row, rows: Row[]): Script {
  if (row.callee) return row.callee;
  const constants = [...row.target.matchAll(/\$\{([^{}]+)\}/g)].flatMap(([, name]) => {
    const [only, another] = rows.filter(({ value, target }) => value === name || target === name);
    return only?.command === 'store' && only.value === name && !another ? [[name, only.target] as const] : [];
  });
  const target = substitute(row.target.replaceAll('${env.', '${ env.'), Object.fromEntries(constants));
  if (isComputed(target))
    throw new Error(`what "${row.command}" calls is not known until the test runs. Name it in plain text.`);
  return row.findCallee!(target);
}

/** Gives `tests` and all that they call, and notes in `callees` what each row calls. */
export function scriptsCalledBy(tests: Script[], callees = new Map<Row, Script>()): Script[] {
  const found = new Map(tests.map((script) => [script.rows, script]));
  for (const { rows } of found.values()) {
    for (const row of rows.filter(({ flow }) => flow === 'call')) {
      try {
        const callee = calleeOf(row, rows);
        callees.set(row, callee);
        if (!found.has(callee.rows)) found.set(callee.rows, callee);
      } catch {
        // It is refused when its row is written.
      }
    }
  }
  return [...found.values()];
}

/** Tests that call the same script, or each other, end in one list. */
export function linkedTests(tests: Script[]): Script[][] {
  const groups = new Map<Row[], { tests: Script[]; keys: Row[][] }>();
  for (const test of tests) {
    const keys = scriptsCalledBy([test]).map(({ rows }) => rows);
    const [group = { tests: [], keys: [] }, ...others] = [
      ...new Set(keys.flatMap((key) => groups.get(key) ?? [])),
    ].sort((a, b) => b.keys.length - a.keys.length);
    const added = [...keys.filter((key) => !groups.has(key)), ...others.flatMap((other) => other.keys)];
    for (const each of [...others.flatMap((other) => other.tests), test]) group.tests.push(each);
    for (const key of added) {
      groups.set(key, group);
      group.keys.push(key);
    }
  }
  return [...new Set(groups.values())].map((group) => group.tests);
}

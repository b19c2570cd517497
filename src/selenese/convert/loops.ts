// The first lines of loops.
import path from 'node:path';
import { findDataFile, missingData, readRows } from '../data-files.js';
import type { Row } from '../model.js';
import { assignmentsIn, forParts } from '../scripts.js';
import { quote } from './code.js';
import { conditionOf, required } from './conditions.js';
import type { Method } from './method.js';
import { dataPath } from './selenium-calls.js';
import { asNumber, ifNative, member, type Type, type Value } from './values.js';

/** The names that it has for itself, which SelBlocks puts back afterwards. */
export function loopVariables({ flow, target }: Row): string[] {
  return flow === 'for'
    ? assignmentsIn(forParts(target)[0]).map(([name]) => name)
    : flow === 'forValues'
      ? [target]
      : [];
}

export function loopHead(method: Method, row: Row): string[] {
  const { flow, target, value } = row;
  if (flow === 'do') return ['do {'];
  if (flow === 'for') return [countingLoop(method, row)];
  if (flow === 'forRows') return rowLoop(method, row);
  if (flow === 'forValues') return eachOf(method, target, required(method, `[${value}]`), '_i');
  if (flow === 'forEach')
    return eachOf(method, value, ifNative(() => method.read(target)) ?? stored(method, target), '!FOREACH');

  const limit = /^[1-9]\d*$/.test(value.trim()) ? Number(value) : undefined;
  // Selenium IDE also counts the look that would end the loop.
  const guard = limit
    ? [
        `if (round >= ${limit - Number(method.dialect === 'ide')}) throw new Error('The loop has reached its limit of ${limit}.');`,
      ]
    : [];
  if (flow === 'while' && !limit) return [`while (${conditionOf(method, row)}) {`];
  if (flow === 'while') return [`for (let round = 0; ${conditionOf(method, row)}; round++) {`, ...guard];
  const count = method.group.fallbacks.has(row) ? undefined : ifNative(() => asNumber(method.value(target)));
  if (count === undefined) method.group.fallbacks.add(method, row);
  return [
    `for (let round = 0; round < ${count ?? `Number(await ${method.selenium}.getExpression(${quote(target)}))`}; round++) {`,
    ...guard,
    ...(mentions(method, '!TIMES') ? method.write('!TIMES', { code: 'round + 1', type: 'number' }) : []),
  ];
}

function mentions({ script }: Method, name: string): boolean {
  return script.rows.some(({ target, value }) => `${target} ${value}`.split(/[^\w!]+/).includes(name));
}

function stored(method: Method, name: string): Value {
  method.group.variables.noteStored(name);
  return method.read(name);
}

function eachOf(method: Method, name: string, { code, type }: Value, index: string): string[] {
  if (mentions(method, index))
    throw new Error(`${index} has no twin in a for…of loop. Count in a variable of your own.`);
  const isList = typeof type === 'object' && 'item' in type;
  const [statement = ''] = method.write(name, { code: 'item', type: isList ? type.item : 'unknown' });
  const own = statement.startsWith('void') ? '_item' : /^const (\S+) = item;$/.exec(statement)?.[1];
  return [`for (const ${own ?? 'item'} of ${isList ? code : `${code} as unknown[]`}) {`, ...(own ? [] : [statement])];
}

function countingLoop(method: Method, row: Row): string {
  const [start, condition, step] = forParts(row.target);
  const [first, ...more] = assignmentsIn(start);
  const [, counter, sign, amount = '1'] = /^([\w$]+)\s*([+-])(?:\2|=\s*(\d+))$/.exec(step) ?? [];
  if (!first || more.length > 0 || counter !== first[0])
    throw new Error('only a "for" with one counter, as in i=0; i<3; i++, can be converted.');
  const [begin] = method.write(counter, required(method, first[1]));
  const test = conditionOf(method, row, condition || 'true');
  const now = method.read(counter);
  const [next] = method.write(counter, { code: `${asNumber(now)} ${sign} ${amount}`, type: 'number' });
  return `for (${begin} ${test}; ${now.type === 'number' ? now.code + (amount === '1' ? sign! + sign! : ` ${sign}= ${amount}`) : next!.slice(0, -1)}) {`;
}

function rowLoop(method: Method, row: Row): string[] {
  const { root } = method.group.file.options;
  const file = findDataFile(row.target, path.dirname(row.file), root);
  if (!file) throw new Error(missingData(row.target));
  if (!/\.(csv|json)$/i.test(file)) throw new Error(`rowsFrom reads ${row.target} only as a .csv or .json file.`);
  if (method.script.rows.some(({ command }) => /^(writeTo|appendTo)/i.test(command)))
    throw new Error('rowsFrom reads the file on disk, and would not see what the test writes.');
  const type: Type = /\.csv$/i.test(file) ? 'string' : 'unknown';
  const columns = new Set(readRows(file, row.target).flatMap((each) => Object.keys(each)));
  const statements = [...columns]
    .flatMap((name) => method.write(name, { code: member('row', name), type }))
    .filter((each) => !each.startsWith('void'));
  const rows = `${method.use('rowsFrom')}${type === 'string' ? '' : '<Record<string, unknown>>'}(${quote(dataPath(row.target, row, root))})`;
  return [`for (const ${statements.length > 0 ? 'row' : '_row'} of ${rows}) {`, ...statements];
}

// One command as a call of `selenium`, which follows the rules of its dialect.
import path from 'node:path';
import { relativePath } from '../../support/stack.js';
import { DIALECT_METHODS } from '../core/dialects.js';
import { BUILT_IN_FORMS, WHY_IMPOSSIBLE } from '../core/forms.js';
import { ACTIONS } from '../core/table.js';
import { findDataFile } from '../data-files.js';
import type { Row, TableDialect } from '../model.js';
import { cellList, quote } from './code.js';
import type { Method } from './method.js';

const TAKES_DATA_FILE = /^(load\w*Vars|storeCsv|writeToCSV|appendTo(CSV|JSON)|csv(Read|ReadArray|Save))$/i;

export function seleniumCall({ selenium, dialect, group }: Method, row: Row): string {
  if (dialect === 'ide') return `${selenium}.${ideCall(row)}`;
  const target = TAKES_DATA_FILE.test(row.command)
    ? row.target.replace(/^[^,]+/, (file) => dataPath(file, row, group.file.options.root))
    : row.target;
  return `${selenium}.${tableCall({ ...row, target }, dialect)}`;
}

/** A table names its data from its own folder, and a spec from the project root. */
export function dataPath(name: string, row: Row, root: string): string {
  const file = findDataFile(name, path.dirname(row.file), root);
  return file ? relativePath(root, file) : name;
}

function tableCall({ command, target, value }: Row, dialect: TableDialect): string {
  const name = command.replace(/^verify/, 'assert');
  const form = BUILT_IN_FORMS.get(name);
  const isTyped =
    form &&
    !Object.hasOwn(DIALECT_METHODS[dialect], form.method) &&
    !WHY_IMPOSSIBLE.has(form.method) &&
    !/OnNext$|^\w+Not\w+Present$/.test(name);
  if (!isTyped)
    return `doCommand(${[quote(name), ...(target || value ? [`[${cellList([target, value])}]`] : [])].join(', ')})`;
  if (form.kind === 'action') {
    const { length } = ACTIONS[name.replace(/AndWait$/, '') as keyof typeof ACTIONS];
    return `${name}(${cellList(name === 'pause' ? [target || value] : [target, value].slice(0, length), Math.min(length, 1))})`;
  }
  const hasRest = form.kind === 'store' || (form.kind !== 'read' && form.method.startsWith('get'));
  const count = form.kind === 'assertion' ? 2 : form.parameters + Number(hasRest);
  return `${name}(${cellList([target, value, value].slice(0, count), count)})`;
}

function ideCall({ command, target, value, opensWindow, fallbacks = [] }: Row): string {
  const options = [
    ...(opensWindow ? [`opensWindow: ${quote(opensWindow.variable)}`] : []),
    ...(fallbacks.length > 0 ? [`fallbacks: [${cellList(fallbacks)}]`] : []),
  ];
  const args = [
    quote(command),
    ...(target || value || options.length > 0 ? [`[${cellList([target, value])}]`] : []),
    ...(options.length > 0 ? [`{ ${options.join(', ')} }`] : []),
  ];
  return `doIdeCommand(${args.join(', ')})`;
}

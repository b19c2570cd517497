// What the readers of all formats share.
import path from 'node:path';
import { messageOf } from '../../support/errors.js';
import { linkFlow, placeOf } from '../flow.js';
import { LIMITS, type Row, type Script } from '../model.js';
import { isComputed } from '../variables.js';

export function stem(file: string): string {
  return path.basename(file).replace(/(?<=.)\.[a-z]+$/i, '');
}

export function broken(name: string, file: string, problem: string): Script {
  return { name, dialect: 'core', file, rows: [], problem };
}

/** How a command that is switched off is kept. */
export function disabledNote(...cells: string[]): string {
  return `Disabled: ${cells.join(' | ').replace(/( \| )+$/, '')}`;
}

/** Puts each run of notes on the command that follows it. */
export function withNotes(items: (Row | string)[]): Pick<Script, 'rows' | 'notes'> {
  const notes: string[] = [];
  const rows = items.flatMap((item) => {
    if (typeof item !== 'string') return notes.length > 0 ? { ...item, notes: notes.splice(0) } : item;
    if (item.trim() !== '') notes.push(item.trim());
    return [];
  });
  return { rows, notes };
}

/** Checks its blocks, and finds what it calls. A fault becomes its `problem`. */
export function link(script: Script, root: string, find: (target: string, row: Row) => Script): void {
  try {
    if (script.rows.length > LIMITS.rows)
      throw new Error(`${placeOf(script.rows[0]!, root)}: "${script.name}" has more than ${LIMITS.rows} commands.`);
    linkFlow(script.rows, root);
    for (const row of script.rows.filter(({ flow }) => flow === 'call')) {
      const findCallee = (target: string) => {
        let callee: Script;
        try {
          callee = find(target, row);
        } catch (error) {
          throw new Error(`${placeOf(row, root)}: ${messageOf(error)}`, { cause: error });
        }
        if (callee.problem) throw new Error(callee.problem);
        return callee;
      };
      if (isComputed(row.target)) row.findCallee = findCallee;
      else row.callee = findCallee(row.target);
    }
  } catch (error) {
    script.problem = messageOf(error);
  }
}

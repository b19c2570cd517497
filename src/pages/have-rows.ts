// The assertion on a table's rows.
import { types } from 'node:util';
import { CommandError } from '../browser/steps/errors.js';
import { currentCaller } from '../browser/steps/phase.js';
import { notYet } from '../browser/waiting/after.js';
import { Wait, type WaitOptions } from '../browser/waiting/wait.js';
import type { Chain } from '../expect/checks.js';
import type { ComparedRows, TableState } from '../injected/protocol.js';
import { cutList } from '../support/cut-list.js';
import { unknownName } from '../support/nearest.js';
import { rowNameIn } from '../support/row-name.js';
import { isLike, show } from './form/values.js';
import { checkWhole, rowsOf } from './table.js';

export type WantedRow = Record<string, string | RegExp>;
type Row = Record<string, string>;

const MOST_ROWS_SHOWN = 20;
const MOST_ROWS_RECORDED = 30;
const LONGEST_CELL_RECORDED = 120;

export function haveRows(chain: Chain, wanted: WantedRow[], options: WaitOptions): Promise<void> {
  const isTexts = (row: unknown) =>
    typeof row === 'object' &&
    Object.values(row ?? {}).every((each) => typeof each === 'string' || types.isRegExp(each));
  if (!Array.isArray(wanted) || !wanted.every(isTexts))
    throw new CommandError(['the rows must be a list of objects, with a text for each header']);
  if (chain.contains && wanted.length === 0) throw new CommandError(['no row is given, so this could never fail']);
  const wait = new Wait(chain.subject.target, options);
  return wait.until(async () => {
    const { value, match } = await wait.ask((await wait.route()).at(-1)!, { kind: 'table' });
    const state = value as TableState;
    const unknown = wanted.flatMap((row) => Object.keys(row)).find((header) => !state.headers.includes(header));
    if (unknown !== undefined) notYet(unknownName('column', unknown, state.headers));
    const rows = rowsOf(state);
    const unlike = chain.contains
      ? wanted.findIndex((each) => !rows.some((row) => isLike(row, each)))
      : wanted.findIndex((each, at) => at >= rows.length || !isLike(rows[at], each));
    const fits = unlike < 0 && (chain.contains || rows.length === wanted.length);
    if (match && !chain.negated)
      currentCaller()?.step?.matched?.({ ...match, table: compared(state, wanted, chain.contains, fits) });
    // Only that a row is there can be told from a part.
    if (!(chain.contains && fits)) checkWhole(state);
    if (fits !== chain.negated) return;

    const first = fits ? 0 : unlike < 0 ? wanted.length : unlike;
    const listed = (list: object[], focus: number) =>
      cutList(list.map(show), MOST_ROWS_SHOWN, focus).map((line) => `  ${line}`);
    const isCut = !fits && Math.max(rows.length, wanted.length) > MOST_ROWS_SHOWN;
    const where = chain.contains ? `no row is like wanted row ${first + 1}` : `the first to differ is row ${first + 1}`;
    notYet(
      chain.negated ? 'wanted anything but' : 'wanted',
      ...listed(wanted, first),
      `found ${rows.length}`,
      ...listed(rows, chain.contains ? 0 : first),
      ...(isCut ? [where] : []),
    );
  });
}

/** Only the cells that must have one certain text, since the others may differ from run to run. */
function compared(state: TableState, wanted: WantedRow[], contains: boolean, fits: boolean): ComparedRows {
  const rows = rowsOf(state);
  const named = (row: Row, like?: WantedRow): ComparedRows['rows'] => {
    const name = rowNameIn(state.headers.map((header) => row[header]!));
    const cells = Object.entries(row).filter(
      ([header, text]) => (!like || typeof like[header] === 'string') && text.length <= LONGEST_CELL_RECORDED,
    );
    return name === undefined ? [] : [[name, Object.fromEntries(cells)]];
  };
  const count = contains ? undefined : rows.length;
  if (!fits) return { count, rows: rows.length > MOST_ROWS_RECORDED ? [] : rows.flatMap((row) => named(row)) };
  const fitting = (like: WantedRow, at: number) => (contains ? rows.find((row) => isLike(row, like))! : rows[at]!);
  return { count, rows: wanted.slice(0, MOST_ROWS_RECORDED).flatMap((like, at) => named(fitting(like, at), like)) };
}

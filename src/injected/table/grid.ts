// One table element as a grid, in which a cell stands in every place that it spans.
import { closest, selectDeep } from '../dom';
import { whyNotRendered } from '../state';
import { textOf } from '../text';
import { CELLS, cellsIn, indexOf, inShownOrder, joinPieces, type Row, ROWS } from './rows';

export const TABLES = 'table, [role=table], [role=grid], [role=treegrid]';
const WIDEST_SPAN = 1000;
const TALLEST_EMPTY_ROW = 150;

export interface Grid {
  head: Row[];
  body: Row[];
  /** With those of the foot. */
  rows: Row[];
}

export function textIn(cell: Element | undefined): string {
  return cell ? textOf(cell, '[aria-hidden=true]') : '';
}

export function gridOf(table: Element): Grid {
  const elements = selectDeep(table, ROWS).filter(
    (row) => closest(row, TABLES) === table && !whyNotRendered(row) && !isFiller(row),
  );
  const rows = inShownOrder(joinPieces(elements));
  placeCells(rows);
  const isHeading = ({ cells }: Row) =>
    cells.some((cell) => cell?.matches('th, [role=columnheader]')) &&
    cells.every((cell) => cell?.matches('th:not([scope^=row]), [role=columnheader]') || !textIn(cell));
  const inHead = rows.filter((row) => sectionOf(row)?.localName === 'thead');
  const firstOfBody = rows.findIndex((row) => row.cells.length > 0 && !isHeading(row));
  const head = inHead.length > 0 ? inHead : rows.slice(0, firstOfBody < 0 ? undefined : firstOfBody);
  const body = rows.filter(
    (row) => !head.includes(row) && row.cells.length > 0 && sectionOf(row)?.localName !== 'tfoot',
  );
  return { head, body, rows };
}

/** A row that only measures the columns, or stands for the rows that a virtual grid leaves out. */
function isFiller(row: Element): boolean {
  if (row.closest('thead')) return false;
  const { height } = row.getBoundingClientRect();
  if (row.matches('[aria-hidden=true]') && height <= 1) return true;
  const isEmpty = row.textContent.trim() === '' && !row.querySelector(`:is(${CELLS}) :not(div)`);
  return isEmpty && row.childElementCount <= 1 && (height === 0 || height > TALLEST_EMPTY_ROW);
}

function sectionOf({ pieces }: Row): Element | undefined {
  return closest(pieces[0]!, `thead, tbody, tfoot, [role=rowgroup], ${TABLES}`);
}

function placeCells(rows: Row[]): void {
  const cellsOfRows = rows.map(({ pieces }) => pieces.flatMap(cellsIn));
  const indexes = cellsOfRows.map((cells) => cells.flatMap((cell) => indexOf(cell, 'aria-colindex') ?? []));
  // Indexes on the headers alone, or on the body alone, could not line the two up.
  const isIndexed = indexes[0]?.length && indexes.slice(1).some(({ length }) => length > 0);
  const first = indexes.some((list) => list.includes(0)) ? 0 : 1;
  rows.forEach((row, top) => {
    let left = 0;
    for (const cell of cellsOfRows[top]!) {
      const span = (name: string) => parseInt(cell.getAttribute(name) ?? cell.getAttribute(`aria-${name}`) ?? '1');
      const across = Math.min(WIDEST_SPAN, Math.max(1, span('colspan') || 1));
      const down = span('rowspan') === 0 ? Infinity : Math.max(1, span('rowspan') || 1);
      const index = isIndexed ? indexOf(cell, 'aria-colindex') : undefined;
      if (index !== undefined) left = index - first;
      else while (row.cells[left]) left++;
      for (let y = top; y < top + down && rows[y] && sectionOf(rows[y]!) === sectionOf(row); y++)
        for (let x = left; x < left + across; x++) rows[y]!.cells[x] ??= cell;
    }
  });
}

// The rows of a table as a person sees them, whatever elements they are made of.
import { closest, selectDeep } from '../dom';
import { boxOf } from '../state';

export const ROWS = 'tr, [role=row]';
export const CELLS = 'td, th, [role=cell], [role=gridcell], [role=columnheader], [role=rowheader]';

export interface Row {
  /** Several where pinned columns are drawn apart from the rest. */
  pieces: Element[];
  cells: (Element | undefined)[];
}

export function cellsIn(row: Element): Element[] {
  return selectDeep(row, CELLS).filter(
    (cell) => closest(cell, ROWS) === row && getComputedStyle(cell).display !== 'none',
  );
}

export function indexOf(element: Element | undefined, name: 'aria-rowindex' | 'aria-colindex'): number | undefined {
  const index = parseInt(element?.getAttribute(name) ?? '');
  return index >= 0 ? index : undefined;
}

function rowIndexOf(row: Element): number | undefined {
  return indexOf(row, 'aria-rowindex') ?? indexOf(row.querySelector('[aria-rowindex]') ?? undefined, 'aria-rowindex');
}

function hasHeaders(row: Element): boolean {
  return row.closest('thead') !== null || row.querySelector('[role=columnheader]') !== null;
}

export function joinPieces(elements: Element[]): Row[] {
  const rows: Row[] = [];
  const byIndex = new Map<string, Row[]>();
  for (const element of elements) {
    const index = rowIndexOf(element);
    const key = `${index} ${hasHeaders(element)}`;
    const alike = index === undefined ? [] : (byIndex.get(key) ?? []);
    const row = alike.find(({ pieces }) => pieces.every((piece) => isBeside(piece, element)));
    if (row) row.pieces.push(element);
    else {
      rows.push({ pieces: [element], cells: [] });
      byIndex.set(key, [...alike, rows.at(-1)!]);
    }
  }
  return rows;
}

/** A row that fades out shares its index with its successor, but also its columns. */
function isBeside(piece: Element, other: Element): boolean {
  const columnsOf = (row: Element) => cellsIn(row).flatMap((cell) => indexOf(cell, 'aria-colindex') ?? []);
  const taken = columnsOf(piece);
  if (taken.length > 0) return !columnsOf(other).some((column) => taken.includes(column));
  return piece.parentNode !== other.parentNode && Math.abs(boxOf(piece).top - boxOf(other).top) < 2;
}

/** Grids that sort or scroll move their rows by style, and leave the elements in any order. */
export function inShownOrder(rows: Row[]): Row[] {
  const head = rows.filter(({ pieces }) => hasHeaders(pieces[0]!) && rows.length > 1);
  const startsAt = (first: number) => head.every((row, at) => rows[first + at] === row);
  // Headers may come last, to be drawn over the body. Among the rows, they head a section and stay there.
  const isOnTop =
    startsAt(0) || startsAt(rows.length - head.length) || head.every(({ pieces }) => rowIndexOf(pieces[0]!));
  return isOnTop ? [...sorted(head), ...sorted(rows.filter((row) => !head.includes(row)))] : rows;
}

function sorted(rows: Row[]): Row[] {
  const placed = rows.filter(({ pieces }) => rowIndexOf(pieces[0]!) !== undefined);
  if (placed.length === rows.length)
    return rows.toSorted((a, b) => rowIndexOf(a.pieces[0]!)! - rowIndexOf(b.pieces[0]!)!);
  const isMoved = ({ pieces }: Row) => getComputedStyle(pieces[0]!).position === 'absolute';
  return rows.every(isMoved) ? rows.toSorted((a, b) => boxOf(a.pieces[0]!).top - boxOf(b.pieces[0]!).top) : rows;
}

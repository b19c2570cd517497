// A table's columns and rows, also where it keeps its headers still in a table of their own.
import { lineage, selectDeep } from '../dom';
import { wordsIn } from '../form/blocks';
import { boxOf, whyNotRendered } from '../state';
import { type Grid, gridOf, TABLES, textIn } from './grid';
import type { Row } from './rows';

// How far above the two halves their common container may be, and how far apart they may be drawn, in pixels.
const MOST_LEVELS = 6;
const WIDEST_GAP = 4;

export interface Layout {
  headers: string[];
  /** With a place for each header. */
  body: Row[];
  /** The element that holds the body, and its grid. */
  table: Element;
  grid: Grid;
}

/** The table that `element` is, or else the only one in it. */
export function layOut(element: Element): Layout | undefined {
  if (element.matches(TABLES)) return layOutTable(element);
  const layouts = outerTablesIn(element).map(layOutTable);
  return layouts.every(({ table }) => table === layouts[0]!.table) ? layouts[0] : undefined;
}

function outerTablesIn(element: Element): Element[] {
  const tables = selectDeep(element, TABLES).filter((each) => !whyNotRendered(each) && boxOf(each).height > 0);
  return tables.filter((each) => !tables.some((outer) => outer !== each && lineage(each).includes(outer)));
}

function layOutTable(table: Element): Layout {
  const grid = gridOf(table);
  const above = showsHeaders(grid) ? undefined : neighbourOf(table, -1);
  const upper = above && gridOf(above);
  if (upper && areHalves(upper, grid)) return joined(upper.head, table, grid);
  const below = grid.body.length === 0 ? neighbourOf(table, 1) : undefined;
  const lower = below && gridOf(below);
  if (lower && areHalves(grid, lower)) return joined(grid.head, below, lower);
  return joined(grid.head, table, grid);
}

function showsHeaders({ head }: Grid): boolean {
  return head.some(({ cells }) => cells.some((cell) => cell && boxOf(cell).height > WIDEST_GAP && textIn(cell)));
}

function areHalves(upper: Grid, lower: Grid): boolean {
  // The upper half may have one more column, over the scroll bar.
  const spare = widthOf(upper.rows) - widthOf(lower.rows);
  const fits = lower.rows.length === 0 || spare === 0 || spare === 1;
  return upper.body.length === 0 && showsHeaders(upper) && !showsHeaders(lower) && fits;
}

function widthOf(rows: Row[]): number {
  return rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
}

/** The table before or after this one. */
function neighbourOf(table: Element, side: 1 | -1): Element | undefined {
  const tablesIn = (box: Element) => (box.matches(TABLES) ? [box] : outerTablesIn(box));
  return boxesTouching(table, side)
    .map(tablesIn)
    .find(({ length }) => length === 1)?.[0];
}

/** What is drawn directly above or below the table, or the box that it is in. */
export function boxesTouching(table: Element, side: 1 | -1): Element[] {
  return lineage(table)
    .slice(0, MOST_LEVELS)
    .flatMap((branch) => {
      const sibling = side > 0 ? branch.nextElementSibling : branch.previousElementSibling;
      if (!sibling || outerTablesIn(branch).some((each) => each !== table && !lineage(each).includes(table))) return [];
      const [upper, lower] = side > 0 ? [branch, sibling] : [sibling, branch];
      return Math.abs(boxOf(lower).top - boxOf(upper).bottom) <= WIDEST_GAP ? [sibling] : [];
    });
}

function joined(head: Row[], table: Element, grid: Grid): Layout {
  const rows = [...head, ...grid.rows];
  // `aria-colindex` also counts the columns that are not drawn.
  const columns = [...new Set(rows.flatMap(({ cells }) => Object.keys(cells).map(Number)))].sort((a, b) => a - b);
  const headers: string[] = [];
  for (const column of columns) {
    const cells = [...new Set(head.flatMap((row) => row.cells[column] ?? []))];
    // A header may be there for screen readers only.
    const texts = cells.map((cell) => textIn(cell) || wordsIn(cell));
    const name = texts.filter(Boolean).join(' ') || String(headers.length + 1);
    let unique = name;
    for (let count = 2; headers.includes(unique); count++) unique = `${name} ${count}`;
    headers.push(unique);
  }
  const body = grid.body.map(({ pieces, cells }) => ({ pieces, cells: columns.map((column) => cells[column]) }));
  return { headers, body, table, grid };
}

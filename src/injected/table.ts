// A table as a grid, in which a cell stands in every place that it spans.
import { closest, selectDeep } from './dom';
import type { TableState, TextMatch } from './protocol';
import { whyNotRendered } from './state';
import { registerStrategy } from './strategies/registry';
import { matcher, textOf } from './text';

const TABLES = 'table, [role=table], [role=grid], [role=treegrid]';
const CELLS = 'td, th, [role=cell], [role=gridcell], [role=columnheader], [role=rowheader]';
const WIDEST_SPAN = 1000;

interface Row {
  element: Element;
  cells: (Element | undefined)[];
}

export function tableState(table: Element): TableState | undefined {
  if (!table.matches(TABLES)) return undefined;
  const { headers, body } = layOut(table);
  return { headers, rows: body.map(({ cells }) => headers.map((_, at) => textIn(cells[at]))) };
}

registerStrategy('table:row', (value, table) => {
  const { headers, body } = layOut(table as Element);
  const tests = Object.entries(JSON.parse(value) as Record<string, TextMatch>).map(
    ([header, wanted]) => [columnOf(header, headers), matcher(wanted)] as const,
  );
  return body.filter(({ cells }) => tests.every(([at, fits]) => fits(textIn(cells[at])))).map(({ element }) => element);
});

registerStrategy('table:cell', (header, row) => {
  const { headers, body } = layOut(closest(row as Element, TABLES)!);
  const cell = body.find(({ element }) => element === row)?.cells[columnOf(header, headers)];
  return cell ? [cell] : [];
});

/** A misspelt header must not pass for "no such row". */
function columnOf(header: string, headers: string[]): number {
  if (headers.length > 0 && !headers.includes(header))
    throw new Error(`there is no column "${header}"; the table has: ${headers.join(', ')}`);
  return headers.indexOf(header);
}

function textIn(cell: Element | undefined): string {
  return cell ? textOf(cell, '[aria-hidden=true]') : '';
}

function layOut(table: Element): { headers: string[]; body: Row[] } {
  const elements = selectDeep(table, 'tr, [role=row]').filter(
    (row) => closest(row, TABLES) === table && !whyNotRendered(row),
  );
  const rows = elements.map((element): Row => ({ element, cells: [] }));
  const sectionOf = (row: Element) => closest(row, `thead, tbody, tfoot, [role=rowgroup], ${TABLES}`);
  rows.forEach(({ element, cells }, top) => {
    let left = 0;
    for (const cell of selectDeep(element, CELLS)) {
      if (closest(cell, 'tr, [role=row]') !== element || getComputedStyle(cell).display === 'none') continue;
      const span = (name: string) => parseInt(cell.getAttribute(name) ?? cell.getAttribute(`aria-${name}`) ?? '1');
      const [across, down] = [
        Math.min(WIDEST_SPAN, Math.max(1, span('colspan') || 1)),
        span('rowspan') === 0 ? Infinity : Math.max(1, span('rowspan') || 1),
      ];
      while (cells[left]) left++;
      for (let y = top; y < top + down && rows[y] && sectionOf(rows[y]!.element) === sectionOf(element); y++)
        for (let x = left; x < left + across; x++) rows[y]!.cells[x] ??= cell;
    }
  });
  const isHeading = ({ cells }: Row) =>
    cells.some((cell) => cell?.matches('th, [role=columnheader]')) &&
    cells.every((cell) => cell?.matches('th:not([scope^=row]), [role=columnheader]') || !textIn(cell));
  const inHead = rows.filter(({ element }) => sectionOf(element)?.localName === 'thead');
  const firstOfBody = rows.findIndex((row) => !isHeading(row));
  const head = inHead.length > 0 ? inHead : rows.slice(0, firstOfBody < 0 ? undefined : firstOfBody);
  const body = rows.filter(
    (row) => !head.includes(row) && row.cells.length > 0 && sectionOf(row.element)?.localName !== 'tfoot',
  );
  const headers: string[] = [];
  for (let at = 0, width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0); at < width; at++) {
    const name =
      [...new Set(head.map(({ cells }) => cells[at]))].map(textIn).filter(Boolean).join(' ') || String(at + 1);
    let unique = name;
    for (let count = 2; headers.includes(unique); count++) unique = `${name} ${count}`;
    headers.push(unique);
  }
  return { headers, body };
}

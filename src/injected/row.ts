// The row, card or list item that an element is in, as a person would name it.
import { rowNameIn } from '../support/row-name';
import { closest } from './dom';
import type { Match } from './protocol';
import { textOf } from './text';

const ROWS = 'tr, [role=row]';
const CELLS = 'td, th, [role=cell], [role=gridcell], [role=rowheader], [role=columnheader]';
const HEADERS = 'th, [role=columnheader]';
const ITEMS = 'li, article, [role=listitem], [role=article]';
const TITLES = 'h1, h2, h3, h4, h5, h6, [role=heading], a, strong';
const MOST_DESCENDANTS = 200;

export function rowOf(element: Element): Pick<Match, 'row' | 'column'> {
  const holder = closest(element, `${ROWS}, ${ITEMS}`);
  if (!holder || holder === element || holder.getElementsByTagName('*').length > MOST_DESCENDANTS) return {};
  const isRow = holder.matches(ROWS);
  const parts = Array.from(holder.querySelectorAll(isRow ? CELLS : TITLES));
  const own = parts.findIndex((part) => part.contains(element));
  // The name itself may be what has changed.
  const row = rowNameIn(parts.slice(0, own < 0 ? undefined : own).map((each) => textOf(each)));
  const heading = isRow ? closest(holder, 'table, [role=table], [role=grid]')?.querySelector(ROWS) : undefined;
  const headers = heading?.querySelectorAll(CELLS);
  const column =
    heading !== holder && headers?.length === parts.length && headers[own]?.matches(HEADERS) && headers[own];
  return { row, column: row && column ? rowNameIn([textOf(column)]) : undefined };
}

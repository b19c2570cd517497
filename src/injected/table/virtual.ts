// Whether a grid has more rows than it draws.
import { lineage, selectDeep } from '../dom';
import { boxOf, isVisible } from '../state';
import { boxesTouching, type Layout } from './layout';
import { ROWS } from './rows';

// How far above a table its pager or scroller may be.
const MOST_LEVELS = 4;
const PAGER = /\bpag(e|ination)\b|^\s*next\b/i;

/** How many of the rows are drawn, in words, unless all are. One page of several counts as all. */
export function partShown(layout: Layout): string | undefined {
  const { table, grid, body } = layout;
  if (hasPlainRows(layout)) return 'its headers as a table, and its rows without a role';
  const declared = parseInt(table.getAttribute('aria-rowcount') ?? '');
  const hidden = selectDeep(table, ROWS).filter((row) => boxOf(row).width === 0 && row.textContent.trim() !== '');
  const hasMore = declared > grid.rows.length + hidden.length;
  if (!keepsRoomForMore(layout) && !((hasMore || declared === -1) && !hasPager(table))) return undefined;
  return `${body.length} of its ${hasMore ? `${declared - (grid.rows.length - body.length)} ` : ''}rows`;
}

/** Boxes that line up with the headers are rows, though nothing says so. The table must not pass for empty. */
function hasPlainRows({ table, grid, body }: Layout): boolean {
  const edges = (grid.head.at(-1)?.cells ?? []).flatMap((cell) => (cell ? boxOf(cell).left : []));
  if (body.length > 0 || edges.length < 2) return false;
  const linesUp = ({ children }: Element) =>
    children.length >= 2 && Array.from(children).every((each, at) => Math.abs(boxOf(each).left - edges[at]!) < 2);
  return boxesTouching(table, 1).some((box) => selectDeep(box, 'div').some(linesUp));
}

/** A virtual grid scrolls over blank space, where the rows that it leaves out would be. */
function keepsRoomForMore({ table, grid, body }: Layout): boolean {
  if (body.length === 0) return false;
  const around = lineage(body[0]!.pieces[0]!).slice(1);
  const near = around.slice(0, around.indexOf(table) + MOST_LEVELS);
  const scrolls = (each: Element) =>
    each.scrollHeight > each.clientHeight + 1 && getComputedStyle(each).overflowY !== 'visible';
  const scroller = near.find(scrolls);
  if (!scroller) return false;
  const pieces = grid.rows.flatMap((row) => row.pieces);
  return near.slice(0, near.indexOf(scroller) + 1).some((holder) => {
    const own = pieces.filter((piece) => holder.contains(piece));
    if (lettersIn([holder]) > lettersIn(own)) return false;
    const boxes = own.map(boxOf).filter(({ height }) => height > 0);
    const drawn = Math.max(...boxes.map(({ bottom }) => bottom)) - Math.min(...boxes.map(({ top }) => top));
    const rowHeight = Math.max(...boxes.map(({ height }) => height));
    // Rows that do not even fill the view are all there is.
    return (
      drawn > scroller.clientHeight / 2 && holder.scrollHeight - Math.max(drawn, scroller.clientHeight) > 3 * rowHeight
    );
  });
}

function lettersIn(elements: Element[]): number {
  return elements.reduce((sum, each) => sum + each.textContent.replace(/\s/g, '').length, 0);
}

function hasPager(table: Element): boolean {
  const holder = lineage(table).slice(0, MOST_LEVELS).at(-1)!;
  return selectDeep(holder, 'nav, a, button, [role=button], [role=navigation]').some((each) => {
    const names = [each.getAttribute('aria-label'), each.getAttribute('title'), each.textContent];
    return names.some((name) => PAGER.test(name ?? '')) && !each.closest(ROWS) && isVisible(each);
  });
}

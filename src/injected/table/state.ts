// What a table shows now, and how a Table reaches its rows and cells.
import { closest } from '../dom';
import type { TableState, TextMatch } from '../protocol';
import { boxOf } from '../state';
import { registerStrategy } from '../strategies/registry';
import { matcher } from '../text';
import { TABLES, textIn } from './grid';
import { layOut } from './layout';
import { partShown } from './virtual';

export function tableState(element: Element): TableState | undefined {
  const layout = layOut(element);
  if (!layout) return undefined;
  return { headers: layout.headers, rows: layout.body.map(({ cells }) => cells.map(textIn)), part: partShown(layout) };
}

registerStrategy('table:row', (value, table) => {
  const { headers = [], body = [] } = layOut(table as Element) ?? {};
  const tests = Object.entries(JSON.parse(value) as Record<string, TextMatch>).map(
    ([header, wanted]) => [columnOf(header, headers), matcher(wanted)] as const,
  );
  return body
    .filter(({ cells }) => tests.every(([at, fits]) => fits(textIn(cells[at]))))
    .map(({ pieces }) => pieces.reduce((widest, each) => (boxOf(each).width > boxOf(widest).width ? each : widest)));
});

registerStrategy('table:cell', (header, row) => {
  const { headers, body } = layOut(closest(row as Element, TABLES)!)!;
  const cell = body.find(({ pieces }) => pieces.includes(row as Element))?.cells[columnOf(header, headers)];
  return cell ? [cell] : [];
});

/** A misspelt header must not pass for "no such row". */
function columnOf(header: string, headers: string[]): number {
  if (headers.length > 0 && !headers.includes(header))
    throw new Error(`there is no column "${header}"; the table has: ${headers.join(', ')}`);
  return headers.indexOf(header);
}

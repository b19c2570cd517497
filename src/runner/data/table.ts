// From lines of cells to rows by header. Messages quote no cell of a row, which may hold a password.
import { SetupError } from '../../support/errors.js';

export interface Line {
  number: number;
  cells: string[];
}

export type Rows = Record<string, string>[];

export const MOST_ROWS = 10_000;
const QUOTE_IT = 'Put a value that holds the delimiter in quotes';

export interface TableOptions {
  /** The mend for a cell that has no header. */
  hint?: string;
  /** The delimiter is a guess, so a line that it divides may be one value. */
  mayBeOneColumn?: boolean;
}

export function rowsOf(lines: Line[], name: string, { hint = QUOTE_IT, mayBeOneColumn }: TableOptions = {}): Rows {
  const filled = ({ cells }: Line) => cells.filter(Boolean).length;
  // A line with a single cell, above a line with several, is a title.
  const start = isIndexed(lines)
    ? 0
    : Math.max(
        0,
        lines.findIndex((line) => filled(line) > 1),
      );
  const [header, ...body] = lines.slice(start);
  if (!header) return [];
  header.cells = header.cells.map((cell) => cell.trim());
  const refuse = ({ number }: Line, problem: string) => new SetupError(`${name}:${number}: ${problem}`);
  if (
    filled(header) === 1 &&
    !isIndexed(lines) &&
    body.length > 1 &&
    body[0]!.number > header.number + 1 &&
    body[1]!.number === body[0]!.number + 1
  )
    throw refuse(
      header,
      'In a file of one column, this line could be the header or a title. Remove the title, or the blank line after the header.',
    );
  if (start > 0 && header.cells.some((cell) => /^[-+]?\d+([.,]\d+)?$/.test(cell)))
    throw refuse(
      header,
      `This line has more cells than the one above, and a number among them, so it is no header. ${hint}.`,
    );
  if (mayBeOneColumn && start > 0 && couldHeadOneColumn(lines.slice(0, start), header))
    throw refuse(
      lines[0]!,
      'This line could be a title, or the header of one column whose values hold the delimiter. If it is a title, put a blank line after it, or name the option "delimiter". If it is the header, put the values in quotes.',
    );
  // pandas writes its index as a first column with no header.
  const hasIndex = body.length > 0 && !header.cells[0] && body.every(({ cells }) => cells[0]);
  const twin = header.cells.find((cell, at) => cell && header.cells.indexOf(cell) < at);
  if (twin) throw refuse(header, `Two columns are both headed ${JSON.stringify(twin)}.`);
  const isHeaded = (at: number) => Boolean(header.cells[at]) || (at === 0 && hasIndex);
  const width = header.cells.findLastIndex(Boolean) + 1;
  return body.map((line) => {
    const stray = line.cells.findIndex((cell, at) => cell.trim() && !isHeaded(at));
    if (stray >= 0)
      throw refuse(
        line,
        `Cell ${stray + 1} has no header on line ${header.number}. ${hint}, and keep a title to one cell.`,
      );
    if (line.cells.length < width)
      throw refuse(
        line,
        `This line has ${line.cells.length} of the ${width} cells that the header on line ${header.number} has.`,
      );
    if (line.cells.join() === header.cells.join()) throw refuse(line, 'This line repeats the header.');
    return Object.fromEntries(header.cells.flatMap((key, at) => (isHeaded(at) ? [[key, line.cells[at]!]] : [])));
  });
}

/** An index and one column, as pandas writes them. That header has a single cell too. */
function isIndexed([first, second]: Line[]): boolean {
  return (
    first?.cells.length === 2 && first.cells[0] === '' && second?.cells.length === 2 && /^\d+$/.test(second.cells[0]!)
  );
}

/** A header has a word or two, and its values follow at once. */
function couldHeadOneColumn(above: Line[], next: Line): boolean {
  const [first] = above as [Line];
  const isBare = above.every(({ cells }) => cells.length === 1);
  return isBare && next.number === first.number + above.length && /^[^\s:]+( [^\s:]+)?$/.test(first.cells[0]!.trim());
}

export function checkRowCount(count: number, name: string): void {
  if (count > MOST_ROWS) throw new SetupError(`${name} has ${count} rows, and the limit is ${MOST_ROWS}.`);
}

// From lines of cells to rows by header. Messages quote no cell of a row, which may hold a password.
import { SetupError } from '../../support/errors.js';

export interface Line {
  number: number;
  cells: string[];
}

export type Rows = Record<string, string>[];

export const MOST_ROWS = 10_000;
const QUOTE_IT = 'Put a value that holds the delimiter in quotes';

/** `hint` is the mend for a cell that has no header. */
export function rowsOf(lines: Line[], name: string, hint = QUOTE_IT): Rows {
  const filled = ({ cells }: Line) => cells.filter(Boolean).length;
  // A line with a single cell, above a line with several, is a title.
  const start = Math.max(
    0,
    lines.findIndex((line) => filled(line) > 1),
  );
  const [header, ...body] = lines.slice(start);
  if (!header) return [];
  const refuse = ({ number }: Line, problem: string) => new SetupError(`${name}:${number}: ${problem}`);
  if (
    filled(header) === 1 &&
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
  const twin = header.cells.find((cell, at) => cell && header.cells.indexOf(cell) < at);
  if (twin) throw refuse(header, `Two columns are both headed ${JSON.stringify(twin)}.`);
  const width = header.cells.findLastIndex(Boolean) + 1;
  return body.map((line) => {
    const stray = line.cells.findIndex((cell, at) => cell && !header.cells[at]);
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
    return Object.fromEntries(header.cells.flatMap((key, at) => (key ? [[key, line.cells[at]!]] : [])));
  });
}

export function checkRowCount(count: number, name: string): void {
  if (count > MOST_ROWS) throw new SetupError(`${name} has ${count} rows, and the limit is ${MOST_ROWS}.`);
}

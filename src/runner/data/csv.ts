// CSV as spreadsheets save it. Messages quote no cell of a row, which may hold a password.
import { createRequire } from 'node:module';
import { SetupError } from '../../support/errors.js';

const DELIMITERS = [',', ';', '\t', '|'];

interface Line {
  number: number;
  cells: string[];
}

type Rows = Record<string, string>[];

export function parseCsv(source: string, name: string, delimiter?: string): Rows {
  // Excel's own way to name the delimiter.
  const [hint = '', hinted] = /^"?sep=(.)"?(?=\n)/i.exec(source) ?? [];
  const text = source.slice(hint.length);
  const chosen = delimiter ?? hinted;
  if (chosen) return rowsOf(linesOf(text, chosen, name), name);

  const unquoted = text.replace(/"[^"]*"/g, '').split('\n');
  const linesWith = (each: string) => unquoted.filter((line) => line.includes(each)).length;
  const tried = DELIMITERS.filter((each) => linesWith(each) > 0)
    .sort((a, b) => linesWith(b) - linesWith(a))
    .map((each) => {
      try {
        return { each, rows: rowsOf(linesOf(text, each, name), name) };
      } catch (error) {
        return { each, error: error as Error };
      }
    });
  const [best, ...others] = tried
    .filter(({ each }) => linesWith(each) === linesWith(tried[0]!.each))
    .sort((a, b) => Number(!a.rows) - Number(!b.rows));
  if (!best) return rowsOf(linesOf(text, ',', name), name);
  if (best.error) throw best.error;
  const rival = others.find(({ rows }) => rows);
  if (rival)
    throw new SetupError(
      `${name} could be divided by ${JSON.stringify(best.each)} or by ${JSON.stringify(rival.each)}. Say which, with the option "delimiter".`,
    );
  return best.rows;
}

/** Those that are not blank. */
function linesOf(text: string, delimiter: string, name: string): Line[] {
  const { parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof import('csv-parse/sync');
  const lines: Line[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      trim: true,
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells, { lines: number }) => void (cells.some(Boolean) && lines.push({ number, cells })),
    });
  } catch (error) {
    const cause =
      (error as { code?: string }).code === 'CSV_QUOTE_NOT_CLOSED'
        ? 'A quote opens and is never closed'
        : 'Text follows a closing quote';
    throw new SetupError(`${name}:${(lines.at(-1)?.number ?? 0) + 1}: ${cause}. Inside quotes, write a quote as "".`);
  }
  return lines;
}

function rowsOf(lines: Line[], name: string): Rows {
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
      'This line has more cells than the one above, and a number among them, so it is no header. Put a value that holds the delimiter in quotes.',
    );
  const twin = header.cells.find((cell, at) => cell && header.cells.indexOf(cell) < at);
  if (twin) throw refuse(header, `Two columns are both headed ${JSON.stringify(twin)}.`);
  const width = header.cells.findLastIndex(Boolean) + 1;
  return body.map((line) => {
    const stray = line.cells.findIndex((cell, at) => cell && !header.cells[at]);
    if (stray >= 0)
      throw refuse(
        line,
        `Cell ${stray + 1} has no header on line ${header.number}. Put a value that holds the delimiter in quotes, and keep a title to one cell.`,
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

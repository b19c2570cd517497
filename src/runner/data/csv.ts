// CSV as spreadsheets save it. Messages quote no cell of a row, which may hold a password.
import { createRequire } from 'node:module';
import { SetupError } from '../../support/errors.js';
import { type Line, MOST_ROWS, type Rows, rowsOf } from './table.js';

const DELIMITERS = [',', ';', '\t', '|'];

export function parseCsv(
  source: string,
  name: string,
  { delimiter, trim }: { delimiter?: string; trim?: boolean } = {},
): Rows {
  // Excel's own way to name the delimiter.
  const [hint = '', hinted] = /^"?sep=(.)"?(?=\n)/i.exec(source) ?? [];
  const text = source.slice(hint.length);
  const chosen = delimiter ?? hinted;
  checkLength(text, name);
  if (chosen) return rowsOf(linesOf(text, chosen, name, trim), name);

  const unquoted = text.replace(/"[^"]*"/g, '').split('\n');
  const linesWith = (each: string) => unquoted.filter((line) => line.includes(each)).length;
  const tried = DELIMITERS.filter((each) => linesWith(each) > 0)
    .sort((a, b) => linesWith(b) - linesWith(a))
    .map((each) => {
      try {
        return { each, rows: rowsOf(linesOf(text, each, name, trim), name, { mayBeOneColumn: true }) };
      } catch (error) {
        return { each, error: error as Error };
      }
    });
  const [best, ...others] = tried
    .filter(({ each }) => linesWith(each) === linesWith(tried[0]!.each))
    .sort((a, b) => Number(!a.rows) - Number(!b.rows));
  if (!best) return rowsOf(linesOf(text, ',', name, trim), name);
  if (best.error) throw best.error;
  const rival = others.find(({ rows }) => rows);
  if (rival)
    throw new SetupError(
      `${name} could be divided by ${JSON.stringify(best.each)} or by ${JSON.stringify(rival.each)}. Say which, with the option "delimiter".`,
    );
  return best.rows;
}

/** For a file with commas and no header. */
export function parseCsvLines(text: string, name: string): string[][] {
  checkLength(text, name);
  return linesOf(text, ',', name).map(({ cells }) => cells);
}

/** Parsing a file that is far too long, once for each delimiter, would take half a minute. */
function checkLength(text: string, name: string): void {
  const filled = text.replace(/"[^"]*"/g, '"').match(/^[\t ,;|]*[^\s,;|]/gm)?.length ?? 0;
  if (filled > 2 * MOST_ROWS) throw new SetupError(`${name} has about ${filled} rows, and the limit is ${MOST_ROWS}.`);
}

/** Those that are not blank. */
function linesOf(text: string, delimiter: string, name: string, trim = true): Line[] {
  const { parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof import('csv-parse/sync');
  const lines: Line[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: '\n',
      trim,
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells, { lines: number }) =>
        void (cells.some((cell) => (trim ? cell : cell.trim())) && lines.push({ number, cells })),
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

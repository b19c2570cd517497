import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { callSite } from '../../browser/steps/command.js';
import { SetupError } from '../../support/errors.js';
import { checkKeys } from '../../support/nearest.js';
import { userFrames } from '../../support/stack.js';
import { NotUtf8Error, readEncodedFile, readTextFile } from '../../support/text-file.js';
import { parseCsv } from './csv.js';

const MOST_ROWS = 10_000;

export interface RowsOptions {
  /** For a file that is neither UTF-8 nor UTF-16, such as `windows-1252`. */
  encoding?: string;
  /** By default, whichever of comma, semicolon, tab and `|` fits. */
  delimiter?: string;
}

/**
 * The rows of a CSV or JSON file, for `each`. A CSV row is an object with a text for each header.
 * `file` starts at the project root, or else beside the calling file.
 */
export function rowsFrom<Row = Record<string, string>>(file: string, options: RowsOptions = {}): Row[] {
  checkKeys(options, ['encoding', 'delimiter']);
  const caller = userFrames(callSite().stack, process.cwd())[0]?.place ?? '';
  const found = [path.resolve(file), path.resolve(path.dirname(caller), file)].find((each) => existsSync(each)) ?? file;
  const text = read(found, file, options.encoding);
  const rows = /\.json[c5]?$/i.test(file) ? parseJson(text, file) : parseCsv(text, file, options.delimiter);
  if (rows.length === 0) throw new SetupError(`${file} has no rows, so its test would never run.`);
  if (rows.length > MOST_ROWS) throw new SetupError(`${file} has ${rows.length} rows, and the limit is ${MOST_ROWS}.`);
  return rows as Row[];
}

function read(file: string, name: string, encoding: string | undefined): string {
  try {
    return encoding ? readEncodedFile(file, name, encoding) : readTextFile(file, name);
  } catch (error) {
    // The bytes do not say which code page they are in, and a wrong guess would change the data unseen.
    if (error instanceof NotUtf8Error)
      error.message += ` Or name its code page, as in rowsFrom(${JSON.stringify(name)}, { encoding: "windows-1252" }).`;
    throw error;
  }
}

function parseJson(text: string, name: string): unknown[] {
  const { parse, printParseErrorCode } = createRequire(import.meta.url)(
    'jsonc-parser',
  ) as typeof import('jsonc-parser');
  const errors: import('jsonc-parser').ParseError[] = [];
  const rows: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }) ?? [];
  if (errors[0])
    throw new SetupError(
      `${name}:${text.slice(0, errors[0].offset).split('\n').length}: This is not valid JSON (${printParseErrorCode(errors[0].error)}).`,
    );
  if (!Array.isArray(rows)) throw new SetupError(`${name} must hold a list, with an item for each row.`);
  return rows;
}

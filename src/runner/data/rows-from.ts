import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { callSite } from '../../browser/steps/command.js';
import { SetupError } from '../../support/errors.js';
import { checkJsonDepth } from '../../support/json-depth.js';
import { checkKeys } from '../../support/nearest.js';
import { userFrames } from '../../support/stack.js';
import { isFile, NotUtf8Error, readBytes, readEncodedFile, readTextFile } from '../../support/text-file.js';
import { parseCsv } from './csv.js';
import { checkRowCount } from './table.js';
import { parseXlsx } from './xlsx.js';

export interface RowsOptions {
  /** For a file that is neither UTF-8 nor UTF-16, such as `windows-1252`. */
  encoding?: string;
  /** By default, whichever of comma, semicolon, tab and `|` fits. */
  delimiter?: string;
  /** Of an .xlsx file. By default, the first that is not hidden. */
  sheet?: string;
  /** With `false`, a cell keeps the white space around its text. */
  trim?: boolean;
}

/**
 * The rows of a CSV, .xlsx or JSON file, for `each`. A row of the first two is an object with a text for each header.
 * `file` starts at the project root, or else beside the calling file.
 */
export function rowsFrom<Row = Record<string, string>>(file: string, options: RowsOptions = {}): Row[] {
  checkKeys(options, ['encoding', 'delimiter', 'sheet', 'trim']);
  const caller = userFrames(callSite().stack, process.cwd())[0]?.place ?? '';
  const found = [path.resolve(file), path.resolve(path.dirname(caller), file)].find((each) => existsSync(each)) ?? file;
  const rows = parse(found, file, options);
  if (rows.length === 0) throw new SetupError(`${file} has no rows, so its test would never run.`);
  checkRowCount(rows.length, file);
  return rows as Row[];
}

function parse(file: string, name: string, { encoding, delimiter, sheet, trim }: RowsOptions): unknown[] {
  // By its first bytes, since exports are often misnamed.
  const bytes = isFile(file) ? readBytes(file, name) : Buffer.alloc(0);
  const start = bytes.toString('hex', 0, 4);
  if (start === 'd0cf11e0')
    throw new SetupError(
      `${name} is an old .xls workbook, or has a password. Save it as .xlsx without one, or as CSV.`,
    );
  if (start === '504b0304') {
    if ((encoding ?? delimiter) === undefined) return parseXlsx(bytes, name, sheet, { trim });
    throw new SetupError(`${name} is a workbook, so the options "encoding" and "delimiter" do not apply.`);
  }
  const text = read(file, name, encoding);
  if (sheet !== undefined || /\.xls[xm]$/i.test(name))
    throw new SetupError(`${name} is no Excel workbook${sheet === undefined ? '' : ', so it has no sheets'}.`);
  return /\.json[c5]?$/i.test(name) ? parseJsonRows(text, name) : parseCsv(text, name, { delimiter, trim });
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

/** @internal */
export function parseJsonRows(text: string, name: string): unknown[] {
  checkJsonDepth(text, name);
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

// The data files of Katalon Recorder, SelBlocks and UI.Vision.
import path from 'node:path';
import { Parser } from 'htmlparser2';
import { parseCsv, parseCsvLines } from '../runner/data/csv.js';
import { parseJsonRows } from '../runner/data/rows-from.js';
import { checkRowCount } from '../runner/data/table.js';
import { isFile, readTextFile } from '../support/text-file.js';
import { firstMark } from './read/json.js';

export type DataRow = Record<string, unknown>;

/** Beside the test, or else at the project root. */
export function findDataFile(name: string, folder: string, root: string): string | undefined {
  const written = name
    .trim()
    .replace(/^file:\/\//, '')
    .replaceAll('\\', '/');
  return [folder, root].map((from) => path.resolve(from, written)).find(isFile);
}

/** Goes by content: a JSON list of objects, XML with an element for each row, or CSV with a header. */
export function readRows(file: string, name: string): DataRow[] {
  const text = readTextFile(file, name);
  const start = firstMark(text);
  const rows =
    start === '<' ? xmlRows(text) : start === '[' || start === '{' ? parseJsonRows(text, name) : parseCsv(text, name);
  checkRowCount(rows.length, name);
  if (rows.some((row) => typeof row !== 'object' || row === null || Array.isArray(row)))
    throw new Error(`${name} must hold a list of objects, with a key for each variable.`);
  return rows as DataRow[];
}

function xmlRows(text: string): DataRow[] {
  const rows: DataRow[] = [];
  const onopentag = (tag: string, attributes: DataRow) => tag === 'vars' && rows.push({ ...attributes });
  new Parser({ onopentag }, { xmlMode: true }).end(text);
  return rows;
}

/** What a test writes stays here, as it stayed inside those tools. The files on disk never change. */
export class DataFiles {
  /** Of the file that holds the running command. */
  folder: string;
  readonly #rows = new Map<string, DataRow[]>();
  readonly #lines = new Map<string, unknown[][]>();

  constructor(private readonly root: string) {
    this.folder = root;
  }

  /** With `mayBeNew`, a file that does not exist is empty. */
  rows(name: string, mayBeNew = false): DataRow[] {
    return this.#load(this.#rows, name, mayBeNew, (file) => readRows(file, name));
  }

  /** Of a CSV file without a header. */
  lines(name: string, mayBeNew = false): unknown[][] {
    return this.#load(this.#lines, name, mayBeNew, (file) => parseCsvLines(readTextFile(file, name), name));
  }

  #load<T>(loaded: Map<string, T[]>, name: string, mayBeNew: boolean, read: (file: string) => T[]): T[] {
    const file = findDataFile(name, this.folder, this.root);
    const key = file ?? name.trim();
    if (!loaded.has(key) && !file && !mayBeNew) throw new Error(missingData(name));
    if (!loaded.has(key)) loaded.set(key, file ? read(file) : []);
    return loaded.get(key)!;
  }
}

export function missingData(name: string): string {
  return `the data file ${name} is neither beside the test nor at the project root.`;
}

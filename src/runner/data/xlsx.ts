// An Excel workbook's cells, as its sheet shows them. Messages quote no cell, which may hold a password.
import { SetupError } from '../../support/errors.js';
import { unknownName } from '../../support/nearest.js';
import { showNumber } from './number-formats.js';
import { type Line, MOST_ROWS, type Rows, rowsOf } from './table.js';
import { parseXml, type XmlNode, WorkbookParts } from './workbook-parts.js';

interface Shared {
  strings: string[];
  /** For each style: a format's code, or the number of a built-in one. */
  formats: (string | number)[];
  is1904: boolean;
}

/** Of the named sheet, or else of the first that is not hidden. */
export function parseXlsx(bytes: Buffer, name: string, sheet: string | undefined, { trim = true } = {}): Rows {
  const lines = readSheet(bytes, name, sheet);
  if (trim) for (const line of lines) line.cells = line.cells.map((cell) => cell.trim());
  // A sheet leaves out the empty cells at the end of a row.
  const width = lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  for (const { cells } of lines) while (cells.length < width) cells.push('');
  return rowsOf(lines, name, { hint: 'Give each column a header' });
}

/** The lines that are not blank. */
function readSheet(bytes: Buffer, name: string, wanted: string | undefined): Line[] {
  const parts = new WorkbookParts(bytes, name);
  const workbookFile = parts.relations('').find(({ type }) => type === 'officeDocument')?.file ?? 'xl/workbook.xml';
  const workbook = parts.read(workbookFile);
  const relations = parts.relations(workbookFile);
  const sheets = workbook.all('sheet').map(({ attributes }) => attributes);
  const sheet = sheets.find((each) =>
    wanted === undefined ? !/hidden/i.test(each.state ?? '') : each.name === wanted,
  );
  if (!sheet && wanted !== undefined)
    throw new SetupError(
      `${name}: ${unknownName(
        'sheet',
        wanted,
        sheets.map((each) => each.name ?? ''),
      )}`,
    );
  const file = relations.find(({ id, type }) => id === sheet?.id && type === 'worksheet')?.file;
  if (!file) throw new SetupError(`${name}: the sheet has no cells. Name another with the option "sheet".`);

  const xml = parts.text(file);
  checkLength(xml, name);
  const related = (kind: string) => relations.filter(({ type }) => type === kind).map((each) => parts.read(each.file));
  const shared: Shared = {
    strings: related('sharedStrings').flatMap((part) => part.all('si').map(textOf)),
    formats: related('styles').flatMap(formatsIn),
    is1904: /^(1|true)$/.test(workbook.all('workbookPr')[0]?.attributes.date1904 ?? ''),
  };
  let number = 0;
  const rows = parseXml(xml).all('row');
  const lines = rows.map((row) => {
    number = Number(row.attributes.r ?? number + 1);
    return { number, cells: cellsOf(row, shared, `${name}:${number}`) };
  });
  return lines.filter(({ cells }) => cells.some((cell) => cell.trim()));
}

/** Before the sheet is parsed, which takes 30 times its size in memory. Rows that are only formatted do not count. */
function checkLength(xml: string, name: string): void {
  let [filled, hasValue] = [0, false];
  for (const [, tag] of xml.matchAll(/(?:[^>]<\/(?:\w+:)?[vt]|<\/(?:\w+:)?(row))>/g)) {
    if (tag && hasValue) filled++;
    hasValue = !tag;
  }
  if (filled > 2 * MOST_ROWS) throw new SetupError(`${name} has about ${filled} rows, and the limit is ${MOST_ROWS}.`);
}

function formatsIn(styles: XmlNode): Shared['formats'] {
  const declared = styles.all('numFmts').flatMap((list) => list.all('numFmt'));
  const codes = new Map(declared.map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  const used = styles.all('cellXfs').flatMap((list) => list.all('xf'));
  return used.map(({ attributes: { numFmtId = '0' } }) => codes.get(numFmtId) ?? Number(numFmtId));
}

function cellsOf(row: XmlNode, shared: Shared, where: string): string[] {
  const cells: string[] = [];
  let column = -1;
  for (const cell of row.all('c')) {
    const letters = /^[A-Z]{1,3}/.exec(cell.attributes.r ?? '')?.[0];
    column = letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1 : column + 1;
    const text = shown(cell, shared, `${where}: Cell ${cell.attributes.r ?? column + 1}`);
    if (text) cells[column] = text;
  }
  return Array.from(cells, (text) => text ?? '');
}

function shown(cell: XmlNode, { strings, formats, is1904 }: Shared, where: string): string {
  const { t: type = 'n', s: style = '0' } = cell.attributes;
  const value = cell.all('v')[0]?.text ?? '';
  if (type === 'inlineStr') return textOf(cell);
  if (value === '' && type !== 'str' && cell.all('f').length > 0)
    throw new SetupError(
      `${where} has a formula that was never worked out. Open the file in a spreadsheet, and save it.`,
    );
  if (value === '') return '';
  if (type === 'e') throw new SetupError(`${where} shows the error ${value}.`);
  if (type === 'b') return /^(1|true)$/.test(value) ? 'TRUE' : 'FALSE';
  if (type === 'str') return unescaped(value);
  const text = type === 's' ? strings[Number(value)] : showNumber(value, formats[Number(style)] ?? 0, is1904);
  if (text === undefined)
    throw new SetupError(`${where} has a value or a format that cannot be shown. Format it as text.`);
  return text;
}

/** Without the reading aids of Japanese text. */
function textOf(node: XmlNode): string {
  const runs = node.all('t', 'rPh').map(({ text }) => text);
  return unescaped(runs.join(''));
}

function unescaped(text: string): string {
  const plain = text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return plain.replace(/\r\n?/g, '\n');
}

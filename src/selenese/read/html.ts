import { Parser } from 'htmlparser2';
import { normaliseSpaces } from '../patterns.js';

export interface HtmlRow {
  line: number;
  cells: string[];
  link?: { href: string; text: string };
  /** The HTML comments above it. */
  comments: string[];
  /** SideeX marks a command that is switched off. */
  isDisabled?: boolean;
}

export interface HtmlFile {
  title?: string;
  baseUrl?: string;
  /** It has the marks of Katalon Recorder or SideeX. */
  isFromRecorder?: boolean;
  /** Those after the last row. */
  comments: string[];
  /** Rows outside any table belong to the one before them. */
  tables: HtmlRow[][];
}

const HIDDEN = ['datalist', 'script', 'style'];
const CDATA = /<!--.*?-->|<!\[CDATA\[(.*?)\]\]>|<!(?:--|\[CDATA\[).*/gs;
const DEEPEST = 500;

export function parseHtml(source: string): HtmlFile {
  // An HTML parser takes CDATA for a comment that ends at the first ">".
  const html = source.replace(
    CDATA,
    (whole, text?: string) => text?.replaceAll('&', '&amp;').replaceAll('<', '&lt;') ?? whole,
  );
  const file: HtmlFile = { tables: [], comments: [] };
  let [line, counted, hidden, preformatted, innerTables, depth] = [1, 0, 0, 0, 0, 0];
  let row: HtmlRow | undefined;
  let cell: string | undefined;
  let title: string | undefined;
  /** SideeX keeps a cell's text only here. */
  let choices: { used: number; texts: string[] } | undefined;

  const endCell = () => {
    if (choices && cell !== undefined) cell = choices.texts[choices.used] ?? cell;
    choices = undefined;
    if (cell !== undefined) row?.cells.push(normaliseSpaces(cell));
    if (cell !== undefined && row?.link) row.link.text ||= normaliseSpaces(cell);
    cell = undefined;
  };
  const beginRow = (): HtmlRow => {
    endCell();
    for (; counted < parser.startIndex; counted++) if (html[counted] === '\n') line++;
    if (file.tables.length === 0) file.tables.push([]);
    file.tables.at(-1)!.push((row = { line, cells: [], comments: file.comments.splice(0) }));
    return row;
  };

  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        if (++depth > DEEPEST) throw new Error(`its elements are nested more than ${DEEPEST} deep`);
        if (HIDDEN.includes(name)) hidden++;
        if (name === 'datalist' && cell !== undefined) file.isFromRecorder = true;
        if (name === 'datalist' && 'data-used-index' in attributes)
          choices = { used: Number(attributes['data-used-index']), texts: [] };
        if (name === 'option' && hidden > 0) choices?.texts.push('');
        if (name === 'pre') preformatted++;
        if (name === 'title') title = '';
        if (name === 'link' && attributes.rel === 'selenium.base') file.baseUrl = attributes.href?.trim() || undefined;
        if (name === 'a' && row && attributes.href) row.link ??= { href: attributes.href.trim(), text: '' };
        if (name === 'br' && cell !== undefined) cell += '\n';
        // A table that lays out a page holds the tests' tables in its cells, and a command's cell holds none.
        if (name === 'table' && (innerTables > 0 || (cell !== undefined && row!.cells.length >= 3))) innerTables++;
        if (innerTables > 0) return;
        if (name === 'table') {
          endCell();
          file.tables.push([]);
          row = undefined;
        }
        if (name === 'tr') beginRow().isDisabled = attributes['data-comment'] === 'true';
        if (name === 'td' || (name === 'th' && attributes.class === 'case-title')) {
          endCell();
          row ??= beginRow();
          cell = '';
        }
      },
      onclosetag(name) {
        depth--;
        if (HIDDEN.includes(name)) hidden--;
        if (name === 'pre') preformatted--;
        if (name === 'title')
          [file.title, title] = [file.title ?? (normaliseSpaces(title ?? '') || undefined), undefined];
        if (innerTables > 0) return void (name === 'table' && innerTables--);
        if (name === 'td' || name === 'tr') endCell();
        if (name === 'tr') row = undefined;
      },
      ontext(text) {
        const flowed = preformatted > 0 ? text : text.replace(/[\n\r\t]/g, ' ');
        if (title !== undefined) title += flowed;
        else if (cell !== undefined && hidden === 0) cell += flowed;
        else if (choices?.texts.length) choices.texts[choices.texts.length - 1] += flowed;
      },
      oncomment(text) {
        if (text.trim() !== '' && file.tables.length > 0) file.comments.push(text.trim());
      },
    },
    { recognizeSelfClosing: true },
  );
  parser.end(html);
  endCell();
  return file;
}

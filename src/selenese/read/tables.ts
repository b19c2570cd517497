import { messageOf, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { withFlow } from '../flow.js';
import type { Row, Script, Suite } from '../model.js';
import { readLegacyText } from './decode.js';
import { type HtmlFile, type HtmlRow, parseHtml } from './html.js';
import { resolveLink } from './linked-files.js';
import { broken, disabledNote, link, stem, withNotes } from './scripts.js';

interface Parsed extends HtmlFile {
  warning?: string;
  tests: HtmlRow[][];
}

/** Reads HTML test cases and suites, and what they link to or include. */
export class TableReader {
  readonly #files = new Map<string, Parsed>();
  readonly #included = new Map<string, Script>();

  constructor(private readonly root: string) {}

  suite(file: string): Suite {
    const { tests, tables } = this.#parsed(file);
    const isSuite = tests.length === 0 && tables.flat().some((row) => row.link);
    return { name: stem(file), scripts: this.#scriptsIn(file, []), isShared: isSuite || tests.length > 1 };
  }

  #scriptsIn(file: string, trail: string[]): Script[] {
    const { tests, tables, title } = this.#parsed(file);
    if (tests.length > 0) {
      const nameOf = (rows: HtmlRow[]) => (tests.length > 1 ? titleOf(rows) : (title ?? titleOf(rows))) || stem(file);
      return tests.map((rows) => this.#script(nameOf(rows), file, rows, []));
    }
    const members = tables.flat().filter((row) => row.link);
    // Teams put empty cases into a suite as headings.
    if (members.length === 0 && trail.length > 0 && tables.length > 0)
      return [this.#script(stem(file), file, tables.flat(), [])];
    if (members.length === 0) return [broken(stem(file), file, `${this.#name(file)} has no commands.`)];
    return members.flatMap(({ link, line }) => {
      const name = link!.text || stem(link!.href);
      try {
        const member = resolveLink(link!.href, file, [...trail, file], this.root);
        const scripts = this.#scriptsIn(member, [...trail, file]);
        return scripts.length === 1 ? [{ ...scripts[0]!, name }] : scripts;
      } catch (error) {
        return [broken(name, file, `${this.#name(file)}:${line}: ${messageOf(error)}`)];
      }
    });
  }

  #script(name: string, file: string, htmlRows: HtmlRow[], trail: string[]): Script {
    const { baseUrl, warning, comments, tables, isFromRecorder } = this.#parsed(file);
    const isLast = htmlRows.at(-1) === tables.at(-1)?.at(-1);
    const { rows, notes } = withNotes([...htmlRows.flatMap((row) => itemsOf(row, file)), ...(isLast ? comments : [])]);
    const dialect = isFromRecorder || rows.some(isRecordersOwn) ? 'katalon' : 'core';
    const script: Script = { name, dialect, file, rows: withFlow(rows, dialect), notes, baseUrl, warning };
    link(script, this.root, (target) => this.#include(target, file, [...trail, file]));
    return script;
  }

  #include(target: string, from: string, trail: string[]): Script {
    const file = resolveLink(target, from, trail, this.root);
    const script = this.#included.get(file) ?? this.#script(stem(file), file, this.#parsed(file).tables.flat(), trail);
    if (script.rows.length === 0) throw new Error(`${this.#name(file)} has no commands.`);
    this.#included.set(file, script);
    return script;
  }

  #parsed(file: string): Parsed {
    if (!this.#files.has(file)) {
      const { text, warning } = readLegacyText(file, this.#name(file));
      try {
        const html = parseHtml(text);
        this.#files.set(file, { ...html, warning, tests: testsIn(html) });
      } catch (error) {
        throw new SetupError(`${this.#name(file)} cannot be read: ${messageOf(error)}.`);
      }
    }
    return this.#files.get(file)!;
  }

  #name(file: string): string {
    return relativePath(this.root, file);
  }
}

/** A table with a title row begins a test. One without goes on with the test before it. */
function testsIn({ tables, isFromRecorder }: HtmlFile): HtmlRow[][] {
  const tests: HtmlRow[][] = [];
  // In other files, a table with a title and no command may be a mere heading.
  for (const rows of tables.filter((each) => each.some(isCommand) || (isFromRecorder && titleOf(each)))) {
    if (titleOf(rows) !== undefined || tests.length === 0) tests.push([]);
    for (const row of rows) tests.at(-1)!.push(row);
  }
  return tests;
}

function titleOf([first]: HtmlRow[]): string | undefined {
  return first?.cells.length === 1 ? first.cells[0] : undefined;
}

/** "#" is Katalon Recorder's comment. */
function isCommand({ cells, isDisabled }: HtmlRow): boolean {
  return cells.length >= 3 && cells[0] !== '' && !/^(#|\/\/)/.test(cells[0]!) && !isDisabled;
}

function itemsOf(row: HtmlRow, file: string): (Row | string)[] {
  const { comments, cells, line } = row;
  const [command = '', target = '', value = ''] = cells;
  if (isCommand(row)) return [...comments, { command, target, value, file, line }];
  if (cells.length < 3) return comments;
  const name = command.replace(/^(#|\/\/)\s*/, '');
  const isOff = /^[a-z]\w*$/.test(name) && (row.isDisabled || target !== '');
  return [...comments, isOff ? disabledNote(name, target, value) : [name, target, value].filter(Boolean).join(' ')];
}

/** For an export that has lost its lists of other locators. */
function isRecordersOwn({ command, target }: Row): boolean {
  return /^(endLoadVars|storeCsv|writeToCSV|appendTo(CSV|JSON))$/i.test(command) || target.startsWith('win_ser_');
}

import { existsSync } from 'node:fs';
import path from 'node:path';
import { messageOf, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { flowWord, linkFlow, placeOf } from '../flow.js';
import { LIMITS, type Row, type Script, type Suite } from '../model.js';
import { readLegacyText } from './decode.js';
import { type HtmlFile, type HtmlRow, parseHtml } from './html.js';

/** Reads HTML test cases and suites, and what they link to or include. */
export class TableReader {
  readonly #files = new Map<string, HtmlFile>();
  readonly #included = new Map<string, Script>();

  constructor(private readonly root: string) {}

  suite(file: string): Suite {
    const html = this.#parsed(file);
    const isSuite = !html.tables.flat().some(isCommand) && html.tables.flat().some(({ link }) => link);
    return { name: stem(file), scripts: this.#scriptsIn(file, []), isShared: isSuite || testsIn(html).length > 1 };
  }

  #scriptsIn(file: string, trail: string[]): Script[] {
    const html = this.#parsed(file);
    const tests = testsIn(html);
    if (tests.length > 0) {
      const titleOf = (rows: HtmlRow[]) => (rows[0]!.cells.length === 1 ? rows[0]!.cells[0] : undefined);
      const nameOf = (rows: HtmlRow[]) =>
        (tests.length > 1 ? titleOf(rows) : (html.title ?? titleOf(rows))) || stem(file);
      return tests.map((rows) => this.#script(nameOf(rows), file, rows, []));
    }
    const members = html.tables.flat().filter(({ link }) => link);
    if (members.length === 0) return [broken(stem(file), file, `${this.#name(file)} has no commands.`)];
    return members.flatMap(({ link, line }) => {
      const name = link!.text || stem(link!.href);
      try {
        const member = this.#resolve(link!.href, file, [...trail, file]);
        const scripts = this.#scriptsIn(member, [...trail, file]);
        return scripts.length === 1 ? [{ ...scripts[0]!, name }] : scripts;
      } catch (error) {
        return [broken(name, file, `${this.#name(file)}:${line}: ${messageOf(error)}`)];
      }
    });
  }

  #script(name: string, file: string, htmlRows: HtmlRow[], trail: string[]): Script {
    const rows = htmlRows
      .filter(isCommand)
      .map(({ cells: [command = '', target = '', value = ''], line }): Row => ({ command, target, value, file, line }));
    const script: Script = { name, dialect: 'core', file, rows, baseUrl: this.#parsed(file).baseUrl };
    try {
      if (rows.length > LIMITS.rows)
        throw new Error(`${this.#name(file)} has more than ${LIMITS.rows} commands in one test.`);
      linkFlow(rows, this.root);
      for (const row of rows) if (flowWord(row) === 'call') row.callee = this.#include(row, [...trail, file]);
    } catch (error) {
      script.problem = messageOf(error);
    }
    return script;
  }

  #include(row: Row, trail: string[]): Script {
    let script: Script;
    try {
      const file = this.#resolve(row.target, row.file, trail);
      script = this.#included.get(file) ?? this.#script(stem(file), file, this.#parsed(file).tables.flat(), trail);
      if (script.rows.length === 0) throw new Error(`${this.#name(file)} has no commands.`);
      this.#included.set(file, script);
    } catch (error) {
      throw new Error(`${placeOf(row, this.root)}: ${messageOf(error)}`, { cause: error });
    }
    if (script.problem) throw new Error(script.problem);
    return script;
  }

  /** Links are written with raw spaces, "&" and accents as often as with escapes, and macOS spells accents its own way. */
  #resolve(href: string, from: string, trail: string[]): string {
    const written = href.replaceAll('\\', '/');
    const spellings = [written, written.replace(/[?#].*/, '')]
      .flatMap((each) => [each, unescapeUrl(each)])
      .flatMap((each) => [each, each.normalize('NFC'), each.normalize('NFD')]);
    const file = spellings.map((each) => path.resolve(path.dirname(from), each)).find((each) => existsSync(each));
    if (!file) throw new Error(`the file ${href} does not exist.`);
    if (trail.includes(file))
      throw new Error(
        `the files include each other: ${[...trail.slice(trail.indexOf(file)), file].map((each) => this.#name(each)).join(' → ')}.`,
      );
    if (trail.length > LIMITS.includeDepth) throw new Error(`files are nested more than ${LIMITS.includeDepth} deep.`);
    return file;
  }

  #parsed(file: string): HtmlFile {
    if (!this.#files.has(file)) {
      const text = readLegacyText(file, this.#name(file));
      try {
        this.#files.set(file, parseHtml(text));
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
function testsIn({ tables }: HtmlFile): HtmlRow[][] {
  const tests: HtmlRow[][] = [];
  for (const rows of tables.filter((each) => each.some(isCommand))) {
    tests.push(rows[0]!.cells.length === 1 ? rows : [...(tests.pop() ?? []), ...rows]);
  }
  return tests;
}

/** "#" is Katalon Recorder's comment. */
function isCommand({ cells }: HtmlRow): boolean {
  return cells.length >= 3 && cells[0] !== '' && !/^(#|\/\/)/.test(cells[0]!);
}

export function stem(file: string): string {
  return path.basename(file).replace(/(?<=.)\.[a-z]+$/i, '');
}

export function broken(name: string, file: string, problem: string): Script {
  return { name, dialect: 'core', file, rows: [], problem };
}

function unescapeUrl(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

// A UI.Vision macro, in the words of a table where those mean the same. The rest is in core/uivision.ts.
import { SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { withFlow } from '../flow.js';
import type { Row, Script } from '../model.js';
import { readLegacyText } from './decode.js';
import { asCell, type JsonFile, parseJson } from './json.js';
import { resolveLink } from './linked-files.js';
import { disabledNote, link, stem, withNotes } from './scripts.js';

type MacroCommand = Partial<Record<'Command' | 'Target' | 'Value' | 'Description', unknown>> | null;

const RENAMED: Record<string, string> = {
  openbrowser: 'open',
  deleteallcookies: 'deleteAllVisibleCookies',
  waitforelementvisible: 'waitForVisible',
  waitforelementnotvisible: 'waitForNotVisible',
  executescript_sandbox: 'executeScript',
  if_v2: 'if',
  while_v2: 'while',
  gotoif_v2: 'gotoIf',
  resize: 'setWindowSize',
};
const STORES_IN_VALUE = /^(store|executeScript|source(Search|Extract)|csvReadArray|forEach)/i;
const NAMES_IN_TARGET = /^(assert|verify|forEach|csvSaveArray)$/i;
const TAKES_NO_LOCATOR =
  /^(open|store|echo|run|storeEval|executeScript|(assert|verify)Title|if|elseIf|while|gotoIf|repeatIf|csv\w+)$/i;

export function isMacro({ value }: JsonFile): boolean {
  return Array.isArray((value as { Commands?: unknown } | null)?.Commands);
}

export class MacroReader {
  /** Its variables ignore case, so each gets the spelling that came first. */
  readonly #spellings = new Map<string, string>();
  readonly #called = new Map<string, Script>();

  constructor(private readonly root: string) {}

  script({ value, linesOf }: JsonFile, file: string, trail: string[] = []): Script {
    const { Name, Commands } = value as { Name?: unknown; Commands: MacroCommand[] };
    const lines = linesOf(['Commands']);
    const items = Commands.flatMap((each, at) => this.#itemsOf(each, { file, line: lines[at] ?? 1, step: at + 1 }));
    const { rows, notes } = withNotes(items);
    if (rows.length === 0) throw new SetupError(`${relativePath(this.root, file)} has no commands.`);
    const script: Script = {
      name: asCell(Name) || stem(file),
      dialect: 'uivision',
      file,
      rows: withFlow(rows, 'uivision'),
      notes,
    };
    link(script, this.root, (target) => this.#callee(target, file, [...trail, file]));
    return script;
  }

  #callee(target: string, from: string, trail: string[]): Script {
    const file = resolveLink(`${target.replace(/^\/|\.json$/g, '')}.json`, from, trail, this.root);
    if (!this.#called.has(file)) {
      const name = relativePath(this.root, file);
      const json = parseJson(readLegacyText(file, name).text, name);
      if (!isMacro(json)) throw new Error(`${name} is not a UI.Vision macro.`);
      this.#called.set(file, this.script(json, file, trail));
    }
    return this.#called.get(file)!;
  }

  #itemsOf(each: MacroCommand, place: Pick<Row, 'file' | 'line' | 'step'>): (Row | string)[] {
    const [written, description] = [asCell(each?.Command).trim(), asCell(each?.Description)];
    let [target, value] = [asCell(each?.Target), asCell(each?.Value)];
    if (written === '' || written.toLowerCase() === 'comment') {
      // That is also how its editor switches a command off.
      const [, name, rest] = /^(\w+) \/\/ ?(.*)$/s.exec(target) ?? [];
      return [description, name ? disabledNote(name, rest!, value) : [target, value].filter(Boolean).join(' ')];
    }
    const command = Object.hasOwn(RENAMED, written.toLowerCase()) ? RENAMED[written.toLowerCase()]! : written;
    const inCell = (cell: string) => cell.replace(/(?<=\$\{)(?!KEY_|env\.)!?\w+/g, (name) => this.#spell(name));
    target = NAMES_IN_TARGET.test(command)
      ? this.#spell(target)
      : inCell(TAKES_NO_LOCATOR.test(command) ? target : locatorOf(target));
    value = STORES_IN_VALUE.test(command) ? this.#spell(value) : inCell(value);
    if (/^storeTitle$/i.test(command)) [target, value] = [value || target, ''];
    return [description, { command, target, value, ...place }];
  }

  #spell(written: string): string {
    const [name, key] = [written.trim(), written.trim().toUpperCase()];
    if (name.startsWith('!')) return key;
    return this.#spellings.get(key) ?? this.#spellings.set(key, name).get(key)!;
  }
}

/** `@POS=2` takes the second link of that text. */
function locatorOf(target: string): string {
  const [, kind, text = '', position] = /^(link|linkText|partialLinkText)=(.*?)(?:@POS=(\d+))?$/is.exec(target) ?? [];
  if (!kind) return /^[/(]/.test(target) ? `xpath=${target}` : target;
  const isPartial = /^partial/i.test(kind);
  if (!position) return `link=${isPartial ? `*${text}*` : text}`;
  const quoted = text.includes('"') ? `concat("${text.replaceAll('"', `", '"', "`)}")` : `"${text}"`;
  return `xpath=(//a[${isPartial ? `contains(., ${quoted})` : `normalize-space()=${quoted}`}])[${position}]`;
}

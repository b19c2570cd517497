// Commands that compare, as native assertions.
import type { Row } from '../model.js';
import { quote } from './code.js';
import { type Wanted, wantedIn } from './locators.js';
import type { Method } from './method.js';
import { asNumber, asString, notNative, type Value } from './values.js';

/** Gives the subject, Chai's words for it, and their arguments. */
type Check = (method: Method, row: Row) => [subject: string, words: string, ...args: string[]];

// Selenese waits this long, and an assertion only for `timeout`.
const WAIT_MS = 30_000;

const matching = (subject: string, word: string, { code, how }: Wanted, ...first: string[]): ReturnType<Check> => [
  subject,
  `${how === 'part' ? 'contain' : 'have'}.${word}`,
  ...first,
  code,
];
const state =
  (word: string): Check =>
  (method, { target }) => [method.element(target), `be.${word}`];
const property =
  (word: string, inner = ''): Check =>
  (method, { target, value }) =>
    matching(method.element(target) + inner, word, wantedIn(method, value));
const count =
  (strategy: string): Check =>
  (method, { target, value }) => {
    if (!/^(\d+|\$\{\w+\})$/.test(value)) notNative();
    return [
      method.matches(target.startsWith(strategy) ? target : strategy + target),
      'have.count',
      asNumber(method.value(value)),
    ];
  };
const ofWindow =
  (word: string, anywhere = false): Check =>
  (method, { target }) =>
    method.selected.frames.length > 0 && method.dialect !== 'ide'
      ? notNative()
      : matching(method.window, word, wantedIn(method, target, anywhere));

const COMMON: Record<string, Check> = {
  Title: ofWindow('title'),
  SelectedValue: property('value'),
  SelectedLabel: property('text', ".find('option:checked')"),
  Checked: state('checked'),
  Editable: state('editable'),
  ElementPresent: (method, { target }) => [method.matches(target), 'be.present'],
};

const OF_IDE: Record<string, Check> = {
  Text: property('innerText'),
  Value: property('value'),
  ElementVisible: state('visible'),
  ElementEditable: state('editable'),
};

const OF_TABLES: Record<string, Check> = {
  // An assertion collapses white space, and Core does not.
  Text: (method, row) => (/\n| {2}/.test(row.value) ? notNative() : property('text')(method, row)),
  // Those are what a check box gives.
  Value: (method, row) => (/^o(n|ff)$/.test(row.value) ? notNative() : property('value')(method, row)),
  Visible: state('visible'),
  Location: (method, row) => (/^(exact:)?\//.test(row.target) ? notNative() : ofWindow('url')(method, row)),
  TextPresent: (method, row) =>
    method.selected.frames.length > 0
      ? matching(`${method.scope}.find('body')`, 'text', wantedIn(method, row.target, true))
      : ofWindow('text', true)(method, row),
  XpathCount: count('xpath='),
  CssCount: count('css='),
  Attribute(method, { target, value }) {
    const [, locator = '', name = ''] = /^(.+)@([\w-]+)$/s.exec(target) ?? notNative();
    return matching(method.element(locator), 'attribute', wantedIn(method, value), quote(name));
  },
};

export function softly({ command }: Row, call: string, isAsync = true): string {
  return command.startsWith('verify') ? `await this.verify(() => ${call});` : `${isAsync ? 'await ' : ''}${call};`;
}

/** For a value that is there already. */
export function comparison(method: Method, found: Value, cell: string): string {
  if (found.type === 'number' && String(Number(cell)) === cell) return `${method.expect(found.code)}.to.equal(${cell})`;
  if (found.type === 'boolean' && /^(true|false)$/.test(cell)) return `${method.expect(found.code)}.to.equal(${cell})`;
  const { code, how } = wantedIn(method, cell);
  return `${method.expect(asString(found))}.to.${{ whole: 'equal', part: 'include', regex: 'match' }[how]}(${code})`;
}

export function checkStatement(method: Method, row: Row): string | undefined {
  const [, verb, rest] = /^(assert|verify|waitFor)(.*)$/.exec(row.command) ?? [];
  if (rest === undefined) return undefined;
  const isIde = method.dialect === 'ide';
  const compared = (found: Value) => softly(row, comparison(method, found, row.value), false);
  if (isIde && rest === '') return compared(method.value(`\${${/^\$\{(.*)\}$/.exec(row.target)?.[1] ?? row.target}}`));
  if (!isIde && verb !== 'waitFor' && rest === 'Expression') return compared(method.value(row.target));
  if (!isIde && verb !== 'waitFor' && rest === 'Eval') return compared(primitive(method.expression(row.target)));

  const name = rest.replace('Not', '');
  const check = [COMMON, isIde ? OF_IDE : OF_TABLES].find((table) => Object.hasOwn(table, name))?.[name];
  if (!check) return undefined;
  const [subject, words, ...args] = check(method, row);
  if (verb === 'waitFor') {
    const timeout = isIde && name !== 'Text' && row.value !== '' ? asNumber(method.value(row.value)) : WAIT_MS;
    args.push(`{ timeout: ${timeout} }`);
  }
  return softly(row, `${method.expect(subject)}${name === rest ? '' : '.not'}.to.${words}(${args.join(', ')})`);
}

/** Core writes lists and objects in a way of its own. */
export function primitive(value: Value): Value {
  return typeof value.type === 'string' && value.type !== 'unknown' ? value : notNative();
}

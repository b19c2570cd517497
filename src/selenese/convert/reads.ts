// Commands that store a value, and the scripts of .side projects.
import type { Row } from '../model.js';
import { splitList, withInnerSize } from '../scripts.js';
import { isComputed } from '../variables.js';
import { primitive } from './checks.js';
import { quote, template } from './code.js';
import type { Method } from './method.js';
import { asString, ifNative, notNative, type Type, type Value } from './values.js';

type Read = (method: Method, row: Row) => Value;

const awaited = (code: string, type: Type = 'string'): Value => ({ code: `await ${code}`, type });
const of =
  (verb: string, type?: Type): Read =>
  (method, { target }) =>
    awaited(`${method.element(target)}.${verb}()`, type);
const count =
  (strategy = ''): Read =>
  (method, { target }) =>
    awaited(`${method.matches(target.startsWith(strategy) ? target : strategy + target)}.count()`, 'number');
const stored: Read = (method, { target }) => {
  const value = method.value(target);
  return value.type === 'string' ? value : { code: asString(value), type: 'string' };
};
const inMainFrame =
  (verb: string): Read =>
  (method) =>
    method.selected.frames.length > 0 ? notNative() : awaited(`${method.window}.${verb}()`);

// Selenium gives the live property where there is one, which for these differs from the markup.
const PROPERTIES = new Map([
  ['style', 'evaluate((element) => element.style.cssText)'],
  ['href', 'evaluate((element) => (element as HTMLAnchorElement).href)'],
  ['src', 'evaluate((element) => (element as HTMLImageElement).src)'],
  ['value', 'value()'],
]);

const OF_IDE: Record<string, Read> = {
  store: stored,
  storeJson: (method, { target }) =>
    (target.includes('${')
      ? undefined
      : ifNative(() => (isJson(target) ? method.expression(target) : notNative()))) ?? {
      code: `JSON.parse(${method.text(target)}) as unknown`,
      type: 'unknown',
    },
  storeText: of('innerText'),
  storeValue: of('value'),
  storeTitle: (method) => awaited(`${method.window}.title()`),
  storeXpathCount: count(),
  storeElementCount: count(),
  storeAttribute(method, { target }) {
    const [, locator = '', name = ''] = /^(.+)@([\w-]+)$/s.exec(target) ?? notNative();
    if (PROPERTIES.has(name)) return awaited(`${method.element(locator)}.${PROPERTIES.get(name)}`);
    const isMarkup = /-|^(class|id|name|title|alt|placeholder|role|for|target|rel)$/.test(name);
    return isMarkup ? awaited(`${method.element(locator)}.attribute(${quote(name)})`, 'unknown') : notNative();
  },
  runScript: (method, { target }) => scriptValue(method, target),
  executeScript: (method, { target }) => scriptValue(method, target),
  // One that may give no promise is left to `selenium`, which then fails it.
  executeAsyncScript: (method, { target }) =>
    /\bawait\b|return\s+(new Promise|Promise\.|fetch\()/.test(target) ? inPage(method, target) : notNative(),
};

const OF_TABLES: Record<string, Read> = {
  store: stored,
  storeExpression: stored,
  storeEval: (method, { target }) => primitive(method.expression(target)),
  storeText: of('text'),
  storeValue: of('value'),
  storeSelectedValue: of('value'),
  storeChecked: of('isChecked', 'boolean'),
  storeVisible: of('isVisible', 'boolean'),
  storeTitle: inMainFrame('title'),
  storeLocation: inMainFrame('url'),
  storeXpathCount: count('xpath='),
  storeCssCount: count('css='),
  storeElementPresent: (method, { target }) => ({
    code: `(await ${method.matches(target)}.count()) > 0`,
    type: 'boolean',
  }),
};

export function readStatements(method: Method, row: Row): string[] | undefined {
  const table = method.dialect === 'ide' ? OF_IDE : OF_TABLES;
  if (!Object.hasOwn(table, row.command)) return undefined;
  const name = /^store(Title|Location)$/.test(row.command)
    ? (method.dialect === 'ide' && row.value) || row.target
    : row.value;
  if (isComputed(name)) notNative();
  const value = table[row.command]!(method, row);
  if (name !== '' && row.command !== 'runScript') return method.write(name, value);
  return [value.code.startsWith('await ') ? `${value.code};` : `void (${value.code});`];
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The expression of a script that does nothing but return it. */
function returnedBy(body: string): string | undefined {
  const [statement = '', ...rest] = splitList(body, ';').filter(Boolean);
  return rest.length === 0 && !/\n|\/\/|\bawait\b/.test(statement)
    ? /^return\b\s*(.+)$/.exec(statement)?.[1]
    : undefined;
}

function scriptValue(method: Method, body: string): Value {
  const returned = returnedBy(body);
  return (
    (returned === undefined ? undefined : method.group.fallbacks.attempt(body, () => method.expression(returned))) ??
    inPage(method, body)
  );
}

export function inPage(method: Method, body: string): Value {
  if (/\b(arguments|this)\b/.test(body)) notNative();
  const source = method.group.setsSize ? withInnerSize(body) : body;
  const returned = returnedBy(source);
  const end = source.includes('//') ? '\n' : ' ';
  const whole =
    returned?.replace(/^\{.*/, '($&)') ??
    `(${/\bawait\b/.test(source) ? 'async ' : ''}() => { ${source.trim()}${end}})()`;
  const parts = whole.replace(/\$\{([\w$]+)([.[][^{}]*)\}/g, '${$1}$2').split(/\$\{([\w$]+)\}/);
  // As JSON, a value stays a value whatever it holds.
  const filled = parts.map((part, at) =>
    at % 2 === 0
      ? `${at > 0 ? ')' : ''}${part}${at < parts.length - 1 ? '(' : ''}`
      : `JSON.stringify(${method.read(part).code})`,
  );
  return awaited(`${method.scope}.evaluate(${template(filled)})`, 'unknown');
}

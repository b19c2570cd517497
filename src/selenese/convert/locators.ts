// The locators, options and patterns of cells, in the native API's words.
import { escapeRegex } from '../../support/regex.js';
import { nativeLocator } from '../ide/locators.js';
import type { Dialect } from '../model.js';
import { isComputed } from '../variables.js';
import { regexLiteral } from './code.js';
import type { Method } from './method.js';
import { asNumber, notNative } from './values.js';

const SIZZLE =
  /:(contains|first|last|eq|nth|gt|lt|even|odd|visible|hidden|selected|input|button|checkbox|radio|text|password|submit|header|parent)(?![\w-])|!=/;

export function nativeLocatorIn(dialect: Dialect, cell: string): string {
  // Its strategy is not known until it runs.
  if (/^(\$\{|javascript\{)/.test(cell) || /^partialLinkText=.*\$\{/.test(cell)) notNative();
  if (dialect === 'ide') return nativeLocator(cell);
  const [, kind = '', value = cell] = /^([A-Za-z]+)=(.*)$/s.exec(cell) ?? [];
  if (kind === 'link' && /^exact:/.test(value)) return nativeLocator(`link=${value.slice('exact:'.length)}`);
  const isSame: Record<string, boolean> = {
    '': !cell.startsWith('document.') && (/^[(/]/.test(cell) || !/\s/.test(cell)),
    id: true,
    identifier: true,
    xpath: true,
    name: !/\s/.test(value),
    css: !SIZZLE.test(value),
    link: !/[*?]|^(glob|regexp?i?):/.test(value),
    linkText: dialect === 'uivision',
  };
  return isSame[kind] === true && !/^(xpath=|[(/]).+\/$/.test(cell) ? nativeLocator(cell) : notNative();
}

/** For `select`. */
export function optionIn(method: Method, cell: string): string {
  const [, kind = 'label', written = cell] = /^(label|value|id|index)=(.*)$/s.exec(cell) ?? [];
  const isIde = method.dialect === 'ide';
  if (kind === 'id' || (!isIde && /[*?]|^(glob|regexp?i?):/.test(written))) notNative();
  if (kind !== 'index') {
    const text = method.text(isIde ? written : written.replace(/^exact:/, ''));
    return kind === 'value' ? `{ value: ${text} }` : text;
  }
  const index = asNumber(method.value(written));
  return `{ index: ${!isIde ? index : /^\d+$/.test(index) ? Number(index) - 1 : `${index} - 1`} }`;
}

export interface Wanted {
  code: string;
  how: 'whole' | 'part' | 'regex';
}

/** A .side project compares exactly, and a table by pattern. With `anywhere`, text may match a part. */
export function wantedIn(method: Method, cell: string, anywhere = false): Wanted {
  const [, kind = 'glob', body = cell] =
    (method.dialect !== 'ide' && /^(glob|exact|regexp?i?):(.*)$/s.exec(cell)) || [];
  const fixed = body.replace(/\$\{[^{}]+\}|^javascript\{.*/gs, 'x');
  if (method.dialect === 'ide' || kind === 'exact' || (kind === 'glob' && !/[*?]/.test(fixed)))
    return { code: method.text(body), how: anywhere ? 'part' : 'whole' };
  if (kind === 'glob' && /^\*[^*?]+\*$/.test(fixed)) return { code: method.text(body.slice(1, -1)), how: 'part' };
  const flags = kind.endsWith('i') ? 'i' : '';
  if (isComputed(body))
    return kind === 'glob'
      ? notNative()
      : { code: `new RegExp(${method.text(body)}${flags && ", 'i'"})`, how: 'regex' };
  const glob = () =>
    body
      .split('*')
      .map((piece) => piece.split('?').map(escapeRegex).join('.'))
      .join('.*');
  const source = kind !== 'glob' ? body : (anywhere ? glob() : `^${glob()}$`).replace(/^\^\.\*|(?<!\\)\.\*\$$/g, '');
  try {
    return { code: regexLiteral(new RegExp(source, flags)), how: 'regex' };
  } catch {
    return notNative();
  }
}

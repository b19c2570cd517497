import { stripVTControlCharacters } from 'node:util';
import { seconds } from '../support/time.js';

// Controls, lone surrogates, the two non-characters that XML forbids, and marks that reorder the text around them.
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\ufffe\uffff\u202a-\u202e\u2066-\u2069]/gu;

/** Text that is safe in a terminal and in XML 1.0: ANSI codes go, and other controls are spelled out, as `\u0007`. */
export function printable(text: string): string {
  if (!/[^\t\n -~]/.test(text)) return text;
  return stripVTControlCharacters(text)
    .replaceAll('\r\n', '\n')
    .replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function oneLine(text: string): string {
  return printable(text).replace(/\n+/g, ' ');
}

export function firstLine(text: string): string {
  return printable(text).trimStart().split('\n', 1)[0] ?? '';
}

/** For element content in XML and HTML. */
export function escapeMarkup(text: string): string {
  return printable(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function indent(text: string, width: number): string {
  return text.replace(/(^|\n)(?=[^\n])/g, `$1${' '.repeat(width)}`);
}

export function duration(ms: number): string {
  return ms < 999.5 ? `${Math.round(ms)} ms` : seconds(ms);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

import { SetupError } from '../support/errors.js';

export const VARIABLE_NAME = /^[A-Za-z_][\w.-]*$/;

/** Gives a variable's value. `fallback` expands its default, if it has one. */
export type Lookup = (name: string, fallback: (() => string) | undefined) => string;

/** Replaces `${NAME}` and `${NAME:-default}`. Defaults may nest, and `$${` stands for `${`. */
export function expandTemplate(text: string, at: string, lookup: Lookup): string {
  let result = '';
  let next = 0;
  for (let start = text.indexOf('${'); start >= 0; start = text.indexOf('${', next)) {
    if (start > next && text[start - 1] === '$') {
      result += `${text.slice(next, start)}{`;
      next = start + 2;
      continue;
    }
    const end = closingBrace(text, start + 1);
    const [name = '', ...rest] = text.slice(start + 2, end).split(':-');
    if (end < 0 || !VARIABLE_NAME.test(name)) {
      throw new SetupError(at + ': Malformed variable. Write ${NAME} or ${NAME:-default}, or $${ for a plain "${".');
    }
    const fallback = rest.length > 0 ? () => expandTemplate(rest.join(':-'), at, lookup) : undefined;
    result += text.slice(next, start) + lookup(name, fallback);
    next = end + 1;
  }
  return result + text.slice(next);
}

function closingBrace(text: string, opening: number): number {
  for (let index = opening, depth = 0; index < text.length; index++) {
    if (text[index] === '{') depth++;
    else if (text[index] === '}' && --depth === 0) return index;
  }
  return -1;
}

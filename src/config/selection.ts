import { SetupError, messageOf } from '../support/errors.js';
import type { Selection } from './settings.js';
import { bareTag, parseTagExpression } from './tag-expression.js';

export interface Selectable {
  className: string;
  /** The method, with the row for a data row: `findsByName [1]`. */
  name: string;
  /** The full title. */
  title: string;
  tags: readonly string[];
}

/** Tells whether a test is part of the run. */
export function selector(selection: Selection): (test: Selectable) => boolean {
  const groups = selection.tags.filter((group) => group.length > 0).map((group) => group.map(parseTagExpression));
  const grep = selection.grep === undefined ? undefined : parseGrep(selection.grep);

  return ({ className, name, title, tags }) => {
    const qualified = [name, methodOf(name)].map((each) => `${className}.${each}`);
    const named = (pattern: string): boolean => isNamed(pattern, { className, name });
    const bareTags = new Set(tags.map(bareTag));
    return (
      groups.every((group) => group.some((holds) => holds(bareTags))) &&
      (selection.include.length === 0 || selection.include.some(named)) &&
      !selection.exclude.some(named) &&
      (!grep || [title, ...qualified].some((text) => grep.test(text)))
    );
  };
}

/** `pattern` is Class, Class.method or method, with wildcards. */
export function isNamed(pattern: string, { className, name }: Pick<Selectable, 'className' | 'name'>): boolean {
  const names = [name, methodOf(name)].flatMap((each) => [each, `${className}.${each}`]);
  return [className, ...names].some((candidate) => fitsWildcard(pattern, candidate));
}

function methodOf(name: string): string {
  return name.replace(/ \[.*\]$/s, '');
}

export function parseGrep(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new SetupError(`${messageOf(error)}. Put a backslash before a character to match it as it is.`);
  }
}

// Not a RegExp, which takes exponential time on a pattern with many stars.
export function fitsWildcard(pattern: string, text: string): boolean {
  const [wanted, found] = [[...pattern], [...text]];
  let [p, t] = [0, 0];
  let star: { p: number; t: number } | undefined;
  while (t < found.length) {
    if (wanted[p] === '*') star = { p: ++p, t };
    else if (wanted[p] === '?' || wanted[p] === found[t]) [p, t] = [p + 1, t + 1];
    else if (star) [p, t] = [star.p, ++star.t];
    else return false;
  }
  return wanted.slice(p).every((character) => character === '*');
}

// selenium-webdriver's relative locators, from any copy of it.
import type { QueryStep, Relation } from '../../injected/protocol.js';
import { subjectOf } from './subject.js';
import { type LocatorInput, locatorText, parseLocator, type Target } from './target.js';

/** What `locateWith(…).below(…)` gives. */
export interface RelativeLocator {
  marshall(): object;
}

interface Marshalled {
  relative: { root: unknown; filters: { kind: Relation['kind']; args: [unknown] }[] };
}

/** The step of a query, and its text in a locator's name. */
export function parseFindable(input: LocatorInput | RelativeLocator, scope: Target): { step: QueryStep; text: string } {
  if (typeof input !== 'object' || input === null || !('marshall' in input))
    return { step: parseLocator(input, scope.userContext), text: locatorText(input) };
  const { root, filters } = (input.marshall() as Marshalled).relative;
  const found = parsePart(root, scope);
  const relations = filters.map(({ kind, args: [anchor] }) => {
    const subject = subjectOf(anchor);
    if (subject) checkSameDocument(subject.target, scope, 'A relative locator');
    if (subject) return { kind, anchor: subject.target.query, text: subject.describe() };
    const { step, text } = parsePart(anchor, scope);
    return { kind, anchor: [step], text };
  });
  return {
    step: { relative: found.step, relations },
    text: [found.text, ...relations.map(({ kind, text }) => `${kind} ${text}`)].join(' '),
  };
}

/** A `By` arrives as `{ 'css selector': '#a' }`, unless it is of another copy. */
function parsePart(part: unknown, scope: Target): { step: QueryStep; text: string } {
  if (typeof part === 'string' || 'using' in Object(part)) return parseFindable(part as LocatorInput, scope);
  const [[using, value] = [], ...others] = Object.entries(Object(part) as object);
  if (typeof value !== 'string' || others.length > 0)
    throw new TypeError('A relative locator is made of By values, locator strings or locators, not of elements.');
  const isShort = ['css', 'id', 'name'].includes(using!);
  return parseFindable(isShort ? `${using}=${value}` : { using: using!, value }, scope);
}

export function checkSameDocument(one: Target, other: Target, what: string): void {
  if (one.tab !== other.tab || JSON.stringify(one.frames) !== JSON.stringify(other.frames))
    throw new TypeError(`${what} needs locators of one window and frame.`);
}

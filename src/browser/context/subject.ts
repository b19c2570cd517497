// What locators, components, pages and browsers have in common, kept out of their public members.
import type { Target } from './target.js';

export interface Subject {
  kind: 'elements' | 'window';
  target: Target;
  /** The locator as written. */
  path?: string;
  describe(): string;
}

const subjects = new WeakMap<object, Subject>();
const waiting: (() => void)[] = [];

/** Puts off work that nothing needs until a test has a browser or a locator in hand. */
export function beforeNextSubject(work: () => void): void {
  waiting.push(work);
}

export function registerSubject(value: object, subject: Subject): void {
  while (waiting.length > 0) waiting.shift()!();
  subjects.set(value, subject);
}

export function subjectOf(value: unknown): Subject | undefined {
  return subjects.get(value as object);
}

export function targetOf(value: unknown): Target | undefined {
  return subjectOf(value)?.target;
}

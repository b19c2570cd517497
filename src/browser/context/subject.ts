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

export function registerSubject(value: object, subject: Subject): void {
  subjects.set(value, subject);
}

export function subjectOf(value: unknown): Subject | undefined {
  return subjects.get(value as object);
}

export function targetOf(value: unknown): Target | undefined {
  return subjectOf(value)?.target;
}

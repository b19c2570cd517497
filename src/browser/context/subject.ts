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
const windowListeners: ((target: Target) => void)[] = [];
const waiting: (() => void)[] = [];

/** Puts off work that nothing needs until a test has a browser or a locator in hand. */
export function beforeNextSubject(work: () => void): void {
  waiting.push(work);
}

export function onEachWindow(listener: (target: Target) => void): void {
  windowListeners.push(listener);
}

export function registerSubject(value: object, subject: Subject): void {
  if (subject.kind === 'window') for (const listener of windowListeners) listener(subject.target);
  while (waiting.length > 0) waiting.shift()!();
  subjects.set(value, subject);
}

export function subjectOf(value: unknown): Subject | undefined {
  return subjects.get(value as object);
}

export function targetOf(value: unknown): Target | undefined {
  return subjectOf(value)?.target;
}

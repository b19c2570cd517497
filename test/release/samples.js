import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { makeProject } from '../support/project.js';

/** A throw-away copy of a project under stored/. Its files came from that release, and are never edited. */
export function copyOfSample(name) {
  const cwd = makeProject();
  cpSync(path.join(import.meta.dirname, 'stored', name), cwd, { recursive: true });
  return cwd;
}

export const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), 'utf8'));

/** `actual` without the keys that `stored` lacks: a later release may add keys, but may lose nothing. */
export function withoutAdditions(actual, stored) {
  if (typeof stored !== 'object' || typeof actual !== 'object' || !stored || !actual) return actual;
  if (Array.isArray(actual)) return actual.map((item, index) => withoutAdditions(item, stored[index]));
  const kept = Object.keys(stored).filter((key) => key in actual);
  return Object.fromEntries(kept.map((key) => [key, withoutAdditions(actual[key], stored[key])]));
}

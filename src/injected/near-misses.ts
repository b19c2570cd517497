// The elements that a locator which matches nothing may have been meant for.
import { distance } from 'fastest-levenshtein';
import { wordingChange } from '../support/wording-change';
import type { Root } from './dom';
import { applyStep } from './query';
import { strategies } from './strategies/registry';

const MOST_NEAR_MISSES = 3;
const FURTHEST = 0.45;
const OTHER_KINDS = ['label', 'placeholder', 'text', 'identifier'];
// An id or a class, outside brackets and quotes.
const CSS_NAME = /\[[^\]]*\]|"[^"]*"|'[^']*'|([#.][\w-]+)/g;

export function nearMisses(strategy: string, value: string, scope: Root[]): Element[] {
  const found = strategy === 'css' ? nearSelector(value, scope) : nearText(strategy, value, scope);
  return [...new Set(found)].slice(0, MOST_NEAR_MISSES);
}

function candidatesIn(strategy: string, scope: Root[]): [string, Element][] {
  return scope.flatMap((root) => strategies[strategy]?.candidates?.(root) ?? []);
}

function nearText(strategy: string, value: string, scope: Root[]): Element[] {
  const ranked = (name: string, wanted: string) =>
    candidatesIn(name, scope)
      .map(([candidate, element]) => ({ element, candidate, score: unlikeness(name, wanted, candidate) }))
      .filter(({ score, candidate }) => score <= FURTHEST && !areOpposed(nameIn(name, wanted), nameIn(name, candidate)))
      .sort((a, b) => a.score - b.score)
      .map(({ element }) => element);
  const ownKind = ranked(strategy, value);
  return ownKind.length > 0 ? ownKind : OTHER_KINDS.flatMap((name) => ranked(name, nameIn(strategy, value)));
}

/** What the selector matches once one of its ids or classes is mended. */
function nearSelector(selector: string, scope: Root[]): Element[] {
  const present = [...new Set(candidatesIn('css', scope).map(([name]) => name))];
  const names = [...selector.matchAll(CSS_NAME)].filter(([, name]) => name);
  const mended = names
    .flatMap(({ 0: name, index }) =>
      (present.includes(name) ? [] : present).map((other) => ({
        score: nameDistance(name.slice(1), other.slice(1)),
        value: selector.slice(0, index) + other[0]! + CSS.escape(other.slice(1)) + selector.slice(index + name.length),
      })),
    )
    .filter(({ score }) => score < Infinity)
    .sort((a, b) => a.score - b.score)
    .slice(0, 10)
    .flatMap(({ value }) => applyStep(scope, { strategy: 'css', value }) as Element[]);
  // A bare word, as in find('Save'), is read as a tag, and was most likely meant as something else.
  if (mended.length > 0 || !/^[#.]?[\p{L}\d_ -]+$/u.test(selector)) return mended;
  const word = selector.replace(/^[#.]/, '').toLowerCase();
  return [...OTHER_KINDS, 'testid']
    .flatMap((name) => candidatesIn(name, scope))
    .flatMap(([candidate, element]) => (isTypo(word, candidate.toLowerCase()) ? [element] : []));
}

/** Near are a typing mistake, another spelling of the same words, and one word more or less. */
function nameDistance(wanted: string, found: string): number {
  const wordsOf = (name: string) =>
    name
      .replace(/([a-z])([A-Z])/g, '$1-$2')
      .toLowerCase()
      .split(/[-_]+/);
  const [a, b] = [wordsOf(wanted), wordsOf(found)];
  if (a.join('') === b.join('')) return 0;
  // A prefix that every class of a page has makes no two of them alike.
  const [onlyA, onlyB] = [a.filter((word) => !b.includes(word)), b.filter((word) => !a.includes(word))];
  if (onlyA.length === 1 && onlyB.length === 1) return isTypo(onlyA[0]!, onlyB[0]!) ? 1 : Infinity;
  if (onlyA.length === 0 && onlyB.length === 1) return 2;
  return onlyA.length === 1 && onlyB.length === 0 && onlyA[0] !== a.at(-1) ? 3 : Infinity;
}

function isTypo(a: string, b: string): boolean {
  const longer = Math.max(a.length, b.length);
  const isSwap = a.length === b.length && [...a].sort().join() === [...b].sort().join();
  return longer < 200 && distance(a, b) <= (longer >= 8 || isSwap ? 2 : longer >= 4 ? 1 : 0);
}

/** "Delete my data" is spelled much like "Download my data", and is not what was meant. A misspelt verb opposes nothing. */
function areOpposed(a: string, b: string): boolean {
  return wordingChange(a, b) === 'opposed' && wordingChange(b, a) === 'opposed';
}

function nameIn(strategy: string, value: string): string {
  return strategy === 'role' ? (/name=["']?(.*?)["']?\]/.exec(value)?.[1] ?? '') : value;
}

/** 0 for the same, 1 for nothing in common. */
function unlikeness(strategy: string, wanted: string, candidate: string): number {
  const roleOf = (value: string) => /^[a-z-]*/.exec(value)![0];
  const otherRole = strategy === 'role' && roleOf(wanted) !== roleOf(candidate);
  const simplify = (value: string) => nameIn(strategy, value).toLowerCase().slice(0, 200);
  const [a, b] = [simplify(wanted), simplify(candidate)];
  if (a === '' || b === '') return strategy === 'role' && !otherRole ? 0.4 : 1;
  const overlaps = Math.min(a.length, b.length) > 2 && (a.includes(b) || b.includes(a));
  return Math.min(distance(a, b) / Math.max(a.length, b.length), overlaps ? 0.3 : 1) + (otherRole ? 0.1 : 0);
}

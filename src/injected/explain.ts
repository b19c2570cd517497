// Why a query did not find exactly one element, and what would.
import { distance } from 'fastest-levenshtein';
import { whyLeftOut } from './aria/exposure';
import { preview, uniqueLocator } from './describe';
import { type Root, selectDeep } from './dom';
import type { Query, QueryStep } from './protocol';
import { applyStep, isInternal, resolve } from './query';
import { whyHidden } from './state';
import { strategies } from './strategies/registry';

const MOST_MATCHES = 5;
const MOST_NEAR_MISSES = 3;

export function explainMany(query: Query, elements: Element[]): string[] {
  const scope = scopeOf(query);
  const more = elements.length - MOST_MATCHES;
  return [
    `${elements.length} elements match, and it must be one:`,
    ...elements.slice(0, MOST_MATCHES).map((element, index) => offer(element, scope, `.nth(${index})`)),
    ...(more > 0 ? [`  and ${more} more`] : []),
  ];
}

export function explainNone(query: Query): string[] {
  let scope: Root[] = [document];
  for (const [index, step] of query.entries()) {
    const next = applyStep(scope, step);
    const hasAlternative = query.slice(index + 1).some((later) => 'or' in later);
    if (next.length === 0 && !hasAlternative) return explainStep(step, scope, index === query.length - 1);
    scope = next;
  }
  return ['no element matches'];
}

function explainStep(step: QueryStep, scope: Root[], isLast: boolean): string[] {
  if ('or' in step) return ['no element matches either locator'];
  if ('relative' in step) {
    const missing = step.relations.find(({ anchor }) => resolve(anchor).length === 0);
    if (missing) return [`no element matches its part ${missing.text}`];
    const { length } = applyStep(scope, step.relative);
    return length > 0
      ? [`none of the ${length} that match is in that place`]
      : explainStep(step.relative, scope, false);
  }
  if (!('strategy' in step)) {
    const what = 'nth' in step ? `there is no element at index ${step.nth}` : 'no element passes the filter';
    const shown = (scope as Element[]).slice(0, MOST_MATCHES).map((element) => `  ${preview(element)}`);
    return [`${what}; before it, ${scope.length} matched:`, ...shown];
  }
  if (isInternal(step))
    return [`there is no such ${step.strategy.split(':')[1]}${step.value.includes('"offered"') ? ' option' : ''}`];
  const lines = [isLast ? 'no element matches' : `no element matches its part ${step.strategy}=${step.value}`];
  const root = scope.length === 1 ? scope[0]! : document;
  const near = nearMisses(step.strategy, step.value, scope);
  if (near.length > 0) lines.push('near misses:', ...near.map((element) => offer(element, root)));
  const leftOut = step.strategy === 'role' && near[0] && whyLeftOut(near[0]);
  if (leftOut) lines.push(`role= leaves out the first of these, since it is ${leftOut}`);
  if (scope[0] !== document && applyStep([document], step).length > 0)
    lines.push('it does match elsewhere on the page');
  else if (near.length === 0 && selectDeep(document, 'iframe, frame').length > 0) {
    lines.push('the page has frames, which are searched only through frame(…)');
  }
  return lines;
}

function nearMisses(strategy: string, value: string, scope: Root[]): Element[] {
  const ranked = (name: string, wanted: string) =>
    scope
      .flatMap((root) => strategies[name]?.candidates?.(root) ?? [])
      .map(([candidate, element]) => ({ element, score: unlikeness(name, wanted, candidate) }))
      .filter(({ score }) => score <= 0.45)
      .sort((a, b) => a.score - b.score)
      .map(({ element }) => element);
  const ownKind = ranked(strategy, strategy === 'css' ? (value.match(/[#.][\w-]+/g)?.at(-1) ?? value) : value);
  const otherKinds = () =>
    ['label', 'placeholder', 'text', 'identifier'].flatMap((name) => ranked(name, nameIn(strategy, value)));
  return [...new Set(ownKind.length > 0 ? ownKind : otherKinds())].slice(0, MOST_NEAR_MISSES);
}

function nameIn(strategy: string, value: string): string {
  if (strategy === 'role') return /name=["']?(.*?)["']?\]/.exec(value)?.[1] ?? '';
  return strategy === 'css' ? value.replace(/^[#.]/, '') : value;
}

/** 0 for the same, 1 for nothing in common. */
function unlikeness(strategy: string, wanted: string, candidate: string): number {
  const roleOf = (value: string) => /^[a-z-]*/.exec(value)![0];
  const otherRole = strategy === 'role' && roleOf(wanted) !== roleOf(candidate);
  const simplify = (value: string) =>
    (strategy === 'role' ? nameIn(strategy, value) : value).toLowerCase().slice(0, 200);
  const [a, b] = [simplify(wanted), simplify(candidate)];
  if (a === '' || b === '') return strategy === 'role' && !otherRole ? 0.4 : 1;
  const overlaps = Math.min(a.length, b.length) > 2 && (a.includes(b) || b.includes(a));
  return Math.min(distance(a, b) / Math.max(a.length, b.length), overlaps ? 0.3 : 1) + (otherRole ? 0.1 : 0);
}

function offer(element: Element, root: Root, fallback?: string): string {
  const hidden = whyHidden(element);
  const locator = uniqueLocator(element, root) ?? fallback;
  return `  ${preview(element)}${hidden ? ` (hidden: ${hidden})` : ''}${locator ? `  try ${locator}` : ''}`;
}

/** Where the query's last search starts, so that an offered locator can take its place. */
function scopeOf(query: Query): Root {
  const scope: Root[] = resolve(
    query.slice(
      0,
      query.findLastIndex((step) => 'strategy' in step || 'relative' in step),
    ),
  );
  return scope.length === 1 ? scope[0]! : document;
}

// Why a query did not find exactly one element, and what would.
import { findCalls, isPositional, type Suggestion, suggestionText } from '../support/suggestion';
import { whyLeftOut } from './aria/exposure';
import { preview } from './describe';
import { type Root, selectDeep } from './dom';
import { nearMisses } from './near-misses';
import type { Query, QueryStep } from './protocol';
import { applyStep, isInternal, resolve } from './query';
import { whyHidden } from './state';
import { controlAt } from './suggest/control';
import { Suggester } from './suggest/suggester';
import { textOf } from './text';

const MOST_MATCHES = 5;

export function explainMany(query: Query, elements: Element[]): string[] {
  const suggester = new Suggester(scopeOf(query));
  const more = elements.length - MOST_MATCHES;
  return [
    `${elements.length} elements match, and it must be one:`,
    ...elements.slice(0, MOST_MATCHES).map((element) => offer(element, suggester)),
    ...(more > 0 ? [`  and ${more} more`] : []),
  ];
}

export function explainNone(query: Query): string[] {
  let scope: Root[] = [document];
  for (const [index, step] of query.entries()) {
    // The whole query is known to match nothing, and a search of a large page takes long.
    const next = index === query.length - 1 ? [] : applyStep(scope, step);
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
    const rest = scope.length > MOST_MATCHES ? [`  and ${scope.length - MOST_MATCHES} more`] : [];
    return [`${what}; before it, ${scope.length} matched:`, ...shown, ...rest];
  }
  if (isInternal(step))
    return [`there is no such ${step.strategy.split(':')[1]}${step.value.includes('"offered"') ? ' option' : ''}`];
  const lines = [isLast ? 'no element matches' : `no element matches its part ${step.strategy}=${step.value}`];
  const suggester = new Suggester(scope.length === 1 ? scope[0]! : document);
  const near = nearMisses(step.strategy, step.value, scope);
  if (near.length > 0) lines.push('near misses:', ...near.map((element) => offer(element, suggester)));
  const leftOut = step.strategy === 'role' && near[0] && whyLeftOut(near[0]);
  if (leftOut) lines.push(`role= leaves out the first of these, since it is ${leftOut}`);
  if (scope[0] !== document && applyStep([document], step).length > 0)
    lines.push('it does match elsewhere on the page');
  else if (near.length === 0 && selectDeep(document, 'iframe, frame').length > 0) {
    lines.push('the page has frames, which are searched only through frame(…)');
  }
  return lines;
}

function offer(element: Element, suggester: Suggester): string {
  const hidden = whyHidden(element);
  // The control that a text is all of is what a test acts on.
  const control = controlAt(element);
  const suggestion = suggester.suggest(textOf(control) === textOf(element) ? control : element);
  return `  ${preview(element)}${hidden ? ` (hidden: ${hidden})` : ''}${adviceFor(suggestion)}`;
}

/** A locator as it goes between the quotes of find(), or else as code. */
function adviceFor(suggestion: Suggestion): string {
  if (suggestion.length === 0) return '';
  const isPlain = suggestionText(suggestion) === suggestion[0]!.locator;
  const quote = (text: string) => (/['\\]/.test(text) ? JSON.stringify(text) : `'${text}'`);
  const note = isPositional(suggestion) ? ' // by position, since nothing else tells it apart' : '';
  return `  try ${isPlain ? suggestionText(suggestion) : findCalls(suggestion, quote).slice(1)}${note}`;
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

// A locator to put in the place of one step of a query, of the same kind where that can be.
import { splitLocator } from '../../support/locator-text';
import { type SearchStep, searchesOf } from '../../support/query-steps';
import { lineage } from '../dom';
import type { Query } from '../protocol';
import { type Candidate, candidatesOf, cssCandidate } from '../suggest/candidates';
import { namedClasses } from '../suggest/classes';
import { kindOf } from '../suggest/items';
import { isStable } from '../../support/generated';
import { scopesOf } from '../suggest/scopes';
import type { PartPrint } from './format';
import { matchesOf } from './known-fields';

const CSS_NAME = /\[[^\]]*\]|([#.][\w-]+)/g;
const OTHER_KIND_COST = 40;
const OTHER_BREADTH_COST = 100;

/** `isDisplay`: the test reads the element's text, so that must not be what finds it. */
export function replacementFor(
  query: Query,
  at: number,
  element: Element,
  past: PartPrint,
  isDisplay: boolean,
): string | undefined {
  const old = query[at] as SearchStep;
  const before = query.slice(0, at);
  const isByWords = /^(text|link|label)$/.test(old.strategy) || old.value.includes('[name');
  const own = candidatesOf(element).filter(
    ({ text, isByText, isByData }) =>
      text === undefined && !isByData && (isByWords || !(isByText && (isDisplay || past.breadth > 1))),
  );
  const scoped = scopesOf(element, document).flatMap((scope) =>
    own.flatMap(({ css, cost }) =>
      scope.css && css && !scope.isItem ? [cssCandidate(`${scope.css} ${css}`, cost + scope.cost)] : [],
    ),
  );
  const spelled = [...own, ...scoped.slice(0, 100)].flatMap((each) => inKindOf(old, each, element));
  const fitting = [...mended(old, element), ...spelled].flatMap(({ locator, cost }) => {
    const step = splitLocator(locator);
    const found = matchesOf([...before, step]);
    const isAll =
      past.count === 1
        ? found.length === 1
        : found.length > 1 && found.every((each) => kindOf(each) === kindOf(element));
    if (!isAll || !found.includes(element)) return [];
    // In a list of components, it must hold for the other items too.
    const hasBreadth = past.breadth === past.count || matchesOf([...searchesOf(before), step]).length > found.length;
    return [{ locator, cost: cost + (hasBreadth ? 0 : OTHER_BREADTH_COST) + (found.length === past.count ? 0 : 5) }];
  });
  return fitting.sort((a, b) => a.cost - b.cost)[0]?.locator;
}

/** As the old one was spelled: `#pay` for `#buy`, and `link=Pay` for `link=Buy`. */
function inKindOf(
  { strategy, value }: SearchStep,
  candidate: Candidate,
  element: Element,
): Pick<Candidate, 'locator' | 'cost'>[] {
  const { locator, css, cost } = candidate;
  const step = splitLocator(locator);
  if (strategy === 'css' && css)
    return [{ locator: css, cost: cost + (css[0] === value[0] ? 0 : OTHER_KIND_COST / 2) }];
  if (strategy === 'link' && step.strategy === 'text' && element.matches('a'))
    return [{ locator: `link=${step.value}`, cost: 0 }];
  return [{ locator, cost: cost + (step.strategy === strategy ? 0 : OTHER_KIND_COST) }];
}

/** The old selector with one id or class exchanged, or with room for a wrapper. */
function mended({ strategy, value }: SearchStep, element: Element): Pick<Candidate, 'locator' | 'cost'>[] {
  if (strategy !== 'css') return [];
  const names = lineage(element)
    .slice(0, 12)
    .flatMap((each) => {
      const id = each.getAttribute('id');
      return [...(isStable(id) ? [`#${CSS.escape(id)}`] : []), ...namedClasses(each).map((name) => `.${name}`)];
    });
  const missing = [...value.matchAll(CSS_NAME)].filter(
    ([, name]) => name && !lineage(element).some((each) => each.matches(name)),
  );
  const exchanged = missing.flatMap(({ 0: name, index }) =>
    names
      .filter((other) => other[0] === name[0] && !value.includes(other))
      .map((other) => value.slice(0, index) + other + value.slice(index + name.length)),
  );
  return [value.replace(/(?<=.)\s*>\s*/g, ' '), ...exchanged].map((locator, rank) => ({ locator, cost: rank / 10 }));
}

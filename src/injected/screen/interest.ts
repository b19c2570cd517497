// Which controls an agent most likely wants to hear of.
import { closest, lineage, selectDeep } from '../dom';
import { isVisible } from '../state';
import { CONTROLS } from '../suggest/control';
import { Suggester } from '../suggest/suggester';
import { type Appeared, DIALOGS } from './format';
import { readingOf, wordsOf } from './reading';

const MOST_JUDGED = 1000;
const MOST_APPEARED = 8;

/** What the last call has seen, by tag and words, since a page may draw the same control anew. */
let seen: Set<string> | undefined;

/** What an open dialog has comes first. Links, controls without words, and what lies behind an overlay come last. */
export function byInterest(elements: Element[]): Element[] {
  const rankOf = (each: Element, at: number) => {
    if (closest(each, DIALOGS)) return 0;
    if (at >= MOST_JUDGED || isBehindAnother(each)) return 4;
    if (wordsOf(each) === '' && !each.matches('input, textarea, select')) return 3;
    return each.matches('a[href]') ? 2 : 1;
  };
  const ranks = new Map(elements.map((each, at) => [each, rankOf(each, at)]));
  return [...elements].sort((a, b) => ranks.get(a)! - ranks.get(b)!);
}

/** The controls that were not shown at the last call in this document. Nothing on a page that has very many. */
export function appeared(isCovered: (element: Element) => boolean): Appeared {
  const all = selectDeep(document, CONTROLS);
  const shown = all.length > MOST_JUDGED ? undefined : all.filter(isVisible);
  const keyOf = (each: Element) => [each.localName, each.id, each.getAttribute('name'), wordsOf(each)].join();
  const keys = new Map(shown?.map((each) => [each, keyOf(each)]));
  const before = seen;
  seen = shown && new Set(keys.values());
  const fresh = before ? [...keys].flatMap(([each, key]) => (before.has(key) || isCovered(each) ? [] : [each])) : [];
  const chosen = new Set(byInterest(fresh).slice(0, MOST_APPEARED));
  const suggester = new Suggester();
  const controls = fresh
    .filter((each) => chosen.has(each))
    .map((each) => ({ suggestion: suggester.suggest(each), reading: readingOf([each]) }));
  return { controls, total: fresh.length };
}

function isBehindAnother(element: Element): boolean {
  const { left, top, width, height } = element.getBoundingClientRect();
  const hit = document.elementFromPoint(left + width / 2, top + height / 2);
  return hit !== null && !lineage(element).includes(hit) && !element.parentElement?.contains(hit);
}

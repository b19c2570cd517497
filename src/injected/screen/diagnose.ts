// Why a locator matches nothing now, and what could take its place.
import { isSearch } from '../../support/query-steps';
import { type ElementPrint, judge, labelOf, wordsOf } from '../../support/successor';
import { wordingChange } from '../../support/wording-change';
import { elementAt, lineage, type Root, selectDeep } from '../dom';
import { startTag } from '../describe';
import { roleOf } from '../strategies/role';
import { CONTROLS } from '../suggest/control';
import { kindOf } from '../suggest/items';
import { TEST_ID } from '../test-id';
import { collapse, NEVER_SHOWN } from '../text';
import type { DiagnoseRequest, Finding } from './format';
import { matchesOf } from './known-fields';
import { peerKey, printOf, scopeAt } from './prints';
import { replacementFor } from './replacement';

const MOST_CANDIDATES = 400;

type Printed = ElementPrint & { element: Element };

/** Nothing if the locator is not the fault. */
export function diagnose({ query, parts, purpose }: DiagnoseRequest): Finding | undefined {
  const at = query.findIndex((_, index) => matchesOf(query.slice(0, index + 1)).length === 0);
  if (at < 0) {
    const [now, before] = [matchesOf(query).length, parts.at(-1)!];
    const isDoubled = now > 1 && before.count === 1 && purpose !== 'counts';
    return isDoubled
      ? {
          at: query.length - 1,
          refusal: `two candidates are close: it matched ${labelOf(before.print)}, and now matches ${now} elements`,
        }
      : undefined;
  }
  const step = query[at]!;
  if (!isSearch(step)) return { at, refusal: 'no element passes its filter, whose text is for the test to say' };
  const past = parts[query.slice(0, at).filter(isSearch).length]!;
  const scope = scopeAt(query, at);
  const { successor, refusal } = judge(past.print, candidatesIn(scope, past.print), {
    wasThere: ({ element }) => past.peers.includes(peerKey(element)),
    areAlike: (a, b) => past.count > 1 && kindOf(a.element) === kindOf(b.element),
  });
  if (refusal !== undefined || !successor) return { at, refusal };

  const { element, ...print } = successor.print;
  const isLast = !query.slice(at + 1).some(isSearch);
  const isDisplay = isLast && purpose !== 'acts' && !element.matches(CONTROLS);
  const [old, fresh] = [wordsOf(past.print), wordsOf(print)];
  const goesByWords = /^(text|link|label|alt|title)$/.test(step.strategy) || step.value.includes('[name');
  // To find it by other words would change what the test expects. Only a page's `ready` just waits.
  if (isDisplay && goesByWords && purpose !== 'waits' && wordingChange(old ?? '', fresh ?? '') !== 'same')
    return { at, refusal: `${labelOf(past.print)} is now ${labelOf(print)}, and its text is what the test checks` };
  const cover = isLast && purpose === 'acts' ? coverOf(element) : undefined;
  if (cover) return { at, refusal: `${labelOf(print)} is covered by ${startTag(cover)}` };
  const locator = replacementFor(query, at, element, past, isDisplay);
  if (locator === undefined)
    return { at, refusal: `${labelOf(print)} is still there, but no single locator finds it without a position` };
  const change =
    labelOf(past.print) === labelOf(print)
      ? `${labelOf(print)} is still there`
      : `${labelOf(past.print)} is now ${labelOf(print)}`;
  return { at, locator, evidence: `${change}: ${successor.evidence.join(', ')}` };
}

/** Those that have anything in common with it. */
function candidatesIn(scope: Root[], before: ElementPrint): Printed[] {
  const words = collapse(before.name ?? before.text ?? '').toLowerCase();
  const rankOf = (each: Element) => {
    if (each.getAttribute('id') === before.id || each.getAttribute(TEST_ID) === before.testId) return 3;
    if (before.ownClasses?.some((selector) => each.matches(selector))) return 3;
    const isSameKind = (roleOf(each) ?? each.localName) === before.role || each.localName === before.role;
    const isSameText = words !== '' && each.childElementCount < 5 && collapse(each.textContent).toLowerCase() === words;
    // The text in a control is not the control.
    if (
      isSameText &&
      !isSameKind &&
      (each.parentElement?.closest(CONTROLS) || !(each.matches(CONTROLS) || each.childElementCount === 0))
    )
      return 0;
    const isRelated = each.matches(CONTROLS) || (before.contents !== undefined && each.childElementCount > 1);
    return isSameText ? 3 : isSameKind ? 2 : isRelated ? 1 : 0;
  };
  const ranked = scope
    .flatMap((root) => selectDeep(root, '*'))
    .filter((each) => !each.closest(NEVER_SHOWN.join()) && !each.matches('html, body'))
    .map((element) => ({ element, rank: rankOf(element) }))
    .filter(({ rank }) => rank > 0);
  const prints = ranked
    .sort((a, b) => b.rank - a.rank)
    .slice(0, MOST_CANDIDATES)
    .map(({ element }): Printed => ({ ...printOf(element, scope), element }));
  // A wrapper shows all that its only child shows, and is not it.
  const wraps = ({ element }: Printed) =>
    element.childElementCount === 1 &&
    !element.matches(CONTROLS) &&
    element.getAttribute('id') !== before.id &&
    prints.some(
      (each) =>
        each.element.parentElement === element &&
        each.role === before.role &&
        collapse(each.element.textContent) === collapse(element.textContent),
    );
  return prints.filter((each) => !wraps(each));
}

function coverOf(element: Element): Element | undefined {
  element.scrollIntoView({ block: 'center', behavior: 'instant' });
  const { left, top, width, height } = element.getBoundingClientRect();
  const hit = elementAt(left + width / 2, top + height / 2);
  const isOwn =
    !hit || lineage(hit).includes(element) || lineage(element).includes(hit) || hit.closest('label') !== null;
  return isOwn || element.matches('svg *') ? undefined : hit;
}

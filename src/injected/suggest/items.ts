// Rows, cards and other elements of which a page has several alike.
import { isStable } from '../../support/generated';
import { selectDeep, TEXT_NODE } from '../dom';
import { whyNotRendered } from '../state';
import { TEST_ID } from '../test-id';
import { collapse, hasOwnText, textOf } from '../text';
import { pageData, recordNameOf } from './addresses';
import { namedClasses } from './classes';
import { wordingOf } from './wording';

export interface KeyText {
  text: string;
  /** It is all of one element's text. */
  isWhole: boolean;
  hasNumber: boolean;
  isByData: boolean;
}

export const ITEMS = 'tr, li, article, [role=row], [role=listitem], [role=treeitem], [role=article]';
const MOST_SIBLINGS = 200;
const MOST_KEYS = 4;

/** What an element shares with its like. */
export function kindOf(element: Element): string {
  const testId = element.getAttribute(TEST_ID);
  const mark = isStable(testId) ? testId : (element.getAttribute('role') ?? '');
  return [element.localName, mark, namedClasses(element)[0] ?? ''].join(' ');
}

export function isRepeated(element: Element): boolean {
  return element.matches(ITEMS) || hasLike(element);
}

/** Whether one of its kind stands beside it now. */
export function hasLike(element: Element): boolean {
  const kind = kindOf(element);
  // Bare boxes stand side by side in any layout.
  if (/^(div|span) {2}$/.test(kind)) return false;
  const siblings = Array.from(element.parentNode?.children ?? []).slice(0, MOST_SIBLINGS);
  return siblings.some(
    (each) =>
      each !== element && each.localName === element.localName && kindOf(each) === kind && !whyNotRendered(each),
  );
}

/** The texts by which a person would tell this item from the others, the best first. `part` is what is wanted in it, if anything. */
export function keyTexts(item: Element, part?: Element): KeyText[] {
  const inside = selectDeep(item, '*').slice(0, 200);
  const titles = inside.filter((each) => each.matches('h1, h2, h3, h4, h5, h6, [role=heading], th, [class*=title]'));
  const holders = [...titles, ...inside.filter(hasOwnText)].filter(
    (each) => !part || !(each.contains(part) || part.contains(each)),
  );
  const loose = Array.from(item.childNodes, (node) => (node.nodeType === TEXT_NODE ? collapse(node.nodeValue!) : ''));
  const whole = holders.map((each) => textOf(each));
  const shown = textOf(item);
  const data = [...pageData(document), ...inside.flatMap((each) => recordNameOf(each) ?? [])];
  const keys = [...new Set([...whole, ...loose])].flatMap((source) => {
    const { exact, literal } = wordingOf(source);
    const text = exact ?? literal;
    return text && shown.includes(text)
      ? [{ text, isWhole: whole.includes(text), hasNumber: !exact, isByData: data.includes(text) }]
      : [];
  });
  return [...keys.filter((key) => !key.hasNumber), ...keys.filter((key) => key.hasNumber)].slice(0, MOST_KEYS);
}

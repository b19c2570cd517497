// Which controls of a view the tests have touched, and marks on those that they have not.
import { isStable } from '../../support/generated';
import { searchesOf } from '../../support/query-steps';
import { lineage } from '../dom';
import type { Query } from '../protocol';
import { roleOf } from '../strategies/role';
import { kindOf } from '../suggest/items';
import { wordsFor } from '../suggest/naming';
import { TABLES } from '../table/grid';
import type { CoveredControl } from './format';
import { matchesOf, standsFor } from './known-fields';
import { listsIn } from './lists';
import { isFieldOf } from './members';
import { controlsIn } from './parts';

/** With the key that a control shares with its like in other rows and other views. */
function keyedControls(): { element: Element; key: string; isInRow: boolean }[] {
  const controls = controlsIn(document.body);
  const items = new Set(listsIn(document.body, controls, () => false).flatMap((list) => list.items));
  const wordsIn = (item: Element) => controls.flatMap((each) => (item.contains(each) ? wordsFor(each) : [])).join();
  // The entries of a menu are items too, but each has words of its own.
  const isRepeated = (item: Element) =>
    item.matches('li') &&
    [item.previousElementSibling, item.nextElementSibling].some((each) => each && wordsIn(each) === wordsIn(item));
  const isRow = (each: Element) =>
    items.has(each) ||
    isRepeated(each) ||
    (roleOf(each) === 'row' && each.closest(TABLES) !== null && !each.closest('thead'));
  const seen = new Map<string, number>();
  return controls.map((element) => {
    const row = lineage(element).find(isRow);
    if (row) {
      const alike = controls.filter((each) => row.contains(each) && kindOf(each) === kindOf(element));
      return { element, key: `${kindOf(row)} > ${kindOf(element)} ${alike.indexOf(element)}`, isInRow: true };
    }
    const id = element.getAttribute('id');
    const name = `${element.localName} ${isStable(id) ? id : wordsFor(element)}`;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return { element, key: `${name} ${seen.get(name)}`, isInRow: false };
  });
}

export function coverageOf(queries: Query[]): CoveredControl[] {
  const used = queries.flatMap((query) => matchesOf(query));
  // The row that a test has named may not be in this view.
  const inAnyRow = queries.flatMap((query) => matchesOf(searchesOf(query)));
  const isAmong = (matches: Element[], control: Element) =>
    matches.some((each) => standsFor(each, control)) ||
    isFieldOf(
      control,
      matches.filter((each) => each.matches('input, select, textarea')),
    );
  return keyedControls().map(({ element, key, isInRow }) => ({
    key,
    words: wordsFor(element, isInRow),
    isTouched: isAmong(isInRow ? inAnyRow : used, element),
    href: element.matches('a[href]:not([download])') ? element.getAttribute('href')! : undefined,
  }));
}

/** Outlines the controls that have these keys. Gives the height that shows them all. */
export function markControls(keys: string[]): number {
  for (const { element, key } of keyedControls()) {
    if (!keys.includes(key)) continue;
    const { style } = element as HTMLElement;
    style.setProperty('outline', '3px solid #d1242f', 'important');
    style.setProperty('outline-offset', '-2px', 'important');
  }
  return document.documentElement.scrollHeight;
}

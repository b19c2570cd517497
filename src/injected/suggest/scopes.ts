// What an element can be searched inside, if its own locators also find others.
import { lineage, type Root } from '../dom';
import { roleOf } from '../strategies/role';
import { type Candidate, candidatesOf, textValue } from './candidates';
import { isRepeated, keyTexts } from './items';

export interface Scope extends Candidate {
  element: Element;
  isItem?: boolean;
}

const MOST_DEPTH = 25;
const REGION =
  /^(dialog|alertdialog|form|search|navigation|banner|main|contentinfo|complementary|region|menu|menubar|listbox|tabpanel|tablist|toolbar|table|grid|group|radiogroup|tree)$/;
const ITEM_ROLE = /^role=(row|listitem|article|treeitem)$/;

/** The cheapest first. A scope's cost is added to that of the locator inside it. */
export function scopesOf(element: Element, root: Root): Scope[] {
  const around = lineage(element).slice(1);
  const end = around.findIndex((each) => each === root || each === document.body);
  return around
    .slice(0, Math.min(end < 0 ? around.length : end, MOST_DEPTH))
    .flatMap((ancestor, depth) => {
      const own = candidatesOf(ancestor).filter(({ isByText }) => !isByText);
      const scopes = [...asRegion(ancestor, own), ...(isRepeated(ancestor) ? asItem(ancestor, own, element) : [])];
      return scopes.map((scope): Scope => ({ ...scope, element: ancestor, cost: scope.cost + depth * 0.4 }));
    })
    .sort((a, b) => a.cost - b.cost);
}

function asRegion(ancestor: Element, own: Candidate[]): Candidate[] {
  const isRegion = REGION.test(roleOf(ancestor) ?? '');
  const usable = own
    .filter(({ cost, locator }) => cost < 47 || (isRegion && locator.startsWith('role=')))
    // A page has one of each, and its name may be that of the moment.
    .filter(({ locator }) => !(ancestor.matches('main, [role=main]') && /^(role=main\[|label=)/.test(locator)));
  return usable.slice(0, 5).map((each) => ({ ...each, cost: (isRegion ? 8 : 10) + each.cost / 4 }));
}

function asItem(item: Element, own: Candidate[], part: Element): Omit<Scope, 'element'>[] {
  const kinds = [
    ...own.filter(({ locator }) => locator.startsWith('testid=')),
    ...own.filter(({ locator }) => ITEM_ROLE.test(locator)),
    ...own.filter(({ locator, cost }) => cost >= 40 && cost < 70 && /^\.?[\w-]+$/.test(locator)),
  ].slice(0, 3);
  return keyTexts(item, part).flatMap(({ text, isWhole, hasNumber, isByData }, rank) =>
    kinds.flatMap(({ locator }, at) => {
      const cost = 12 + rank + at + (hasNumber ? 25 : 0);
      // "Mug" is a part of "Mug XL" too.
      const whole = isWhole
        ? [{ locator, has: `text=${textValue(text)}`, cost: cost + 0.5, isItem: true, isByData }]
        : [];
      return [{ locator, text, cost, isItem: true, isByData }, ...whole];
    }),
  );
}

// Tells the rows and cards that show data from the menus, toolbars and form rows that only look alike.
import { isStable } from '../../support/generated';
import { closest, inDocumentOrder, isElement, shownChildren } from '../dom';
import { isVisible } from '../state';
import { nameOf } from '../strategies/role';
import { recordNameOf, segmentsOf } from '../suggest/addresses';
import { namedClasses } from '../suggest/classes';
import { ITEMS, kindOf } from '../suggest/items';
import { textOf } from '../text';
import { textsIn } from './parts';

export interface List {
  items: Element[];
  /** Each item has several parts, and so gets a component. */
  hasParts: boolean;
}

const MENUS =
  'nav, header, footer, menu, [role^=menu], [role=navigation], [role=tablist], [role=toolbar], [role=radiogroup]';
const FIELDS = 'input:not([type=hidden], [type=submit], [type=button]), select, textarea';
const LONGEST_MENU = 15;
const LEAST_LIKENESS = 0.5;
const COMPARED_ITEMS = 8;

/** The outermost lists. `isTaken` is for what another field stands for. */
export function listsIn(root: Element, controls: Element[], isTaken: (element: Element) => boolean): List[] {
  const lists = new Map<unknown, List>();
  const visit = (parent: Element): void => {
    const groups = new Map<string, Element[]>();
    for (const child of shownChildren(parent))
      if (isElement(child) && !isTaken(child)) groups.set(kindOf(child), [...(groups.get(kindOf(child)) ?? []), child]);
    for (const [kind, alike] of groups) {
      const list = asList(alike.filter(isVisible), controls);
      if (!list) {
        alike.forEach(visit);
        continue;
      }
      // Sections may each hold a part of one list.
      const key = /-/.test(namedClasses(alike[0]!)[0] ?? '') ? `${kind} ${list.hasParts}` : list;
      lists.set(key, { ...list, items: inDocumentOrder([...(lists.get(key)?.items ?? []), ...list.items]) });
    }
  };
  visit(root);
  return [...lists.values()];
}

function asList(items: Element[], controls: Element[]): List | undefined {
  const [first] = items;
  if (!first || (items.length === 1 && !isNamedList(first))) return undefined;
  const some = items.slice(0, COMPARED_ITEMS);
  const controlsOf = (item: Element) => controls.filter((each) => item.contains(each));
  const partCounts = some.map((item) => controlsOf(item).filter((each) => each !== item).length + textsIn(item).length);
  const isInMenu = closest(first, MENUS) !== undefined && !first.matches('article');
  if (partCounts.every((count) => count <= 1)) {
    const entries = some.map((item) => controlsOf(item)[0] ?? item);
    return isDataList(items, entries, controls, isInMenu) ? { items, hasParts: false } : undefined;
  }
  const isLayout = items.length > 1 && some.every((item) => isStable(item.getAttribute('id')));
  if (isInMenu || isLayout || partCounts.includes(0) || !areAlike(some)) return undefined;
  // A link with a count in it is still one entry of a menu.
  if (controls.includes(first) && !first.querySelector('img, h1, h2, h3, h4') && partCounts[0]! < 3) return undefined;
  const isBare = !first.matches(ITEMS) && /^\w+ {2}$/.test(kindOf(first));
  if (isBare && items.length < 3) return undefined;
  const hasData = some.every((item) => textsIn(item).length > 0 || item.querySelector('a[href]'));
  return hasData && offerTheSame(some.map(controlsOf)) ? { items, hasParts: true } : undefined;
}

function isNamedList(item: Element): boolean {
  const parent = item.parentElement;
  const names = [parent?.getAttribute('id'), ...(parent ? namedClasses(parent) : [])].join(' ');
  const isListed = /list|results|items|cards|feed/i.test(names) && /(item|card|row|entry)$/i.test(kindOf(item));
  return item.matches('li, [role=listitem]') || isListed;
}

function areAlike([first, ...others]: Element[]): boolean {
  const shapeOf = (item: Element) => new Set(Array.from(item.querySelectorAll('*')).slice(0, 100).map(kindOf));
  const shape = shapeOf(first!);
  const likeness = others.map(shapeOf).map((other) => {
    const shared = [...other].filter((kind) => shape.has(kind)).length;
    return shared / (shape.size + other.size - shared || 1);
  });
  return likeness.reduce((sum, each) => sum + each, 0) >= LEAST_LIKENESS * others.length;
}

/** Cards have the same buttons and fields, whereas the sections of a layout each have their own. */
function offerTheSame(controls: Element[][]): boolean {
  const purposeOf = (control: Element) =>
    control.matches(FIELDS)
      ? (control.getAttribute('name') ?? control.getAttribute('id') ?? '').replace(/[\da-f-]*\d[\da-f-]*/gi, '')
      : nameOf(control).split(' ')[0]!;
  const purposes = controls.map((own) => own.filter((each) => each.matches(`${FIELDS}, button, [role=button]`)));
  const offering = purposes.filter(({ length }) => length > 0);
  if (offering.some((own) => own.some((each) => each.matches('[type=radio]')))) return false;
  // A form's rows differ in nothing but their labels.
  if (
    offering.length > 0 &&
    offering.every((own) => own.every((each) => each.matches(FIELDS) && purposeOf(each) === ''))
  )
    return offering.every((own) => own.every((each) => each.matches('[type=checkbox]')));
  if (offering.length < 2) return offering.length === 0 || controls.length !== 2;
  const [first, ...others] = offering.map((own) => own.map(purposeOf));
  return others.filter((own) => own.some((purpose) => first!.includes(purpose))).length >= others.length / 2;
}

function isDataList(items: Element[], entries: Element[], controls: Element[], isInMenu: boolean): boolean {
  if (entries.some((each) => each.matches(FIELDS)) || entries.every((each) => textOf(each) === '')) return false;
  if (items.length > LONGEST_MENU) return true;
  if (isInMenu) return false;
  if (!entries.some((each) => controls.includes(each))) return items[0]!.matches(ITEMS);
  const leadsToRecord = (link: Element) =>
    recordNameOf(link) !== undefined ||
    !isStable(segmentsOf(link.getAttribute('href')!.replace(/[?#].*/s, '')).at(-1) || 'a');
  if (entries.every((each) => each.matches('a[href]'))) return entries.every(leadsToRecord);
  return items.length > 2 && !entries.some((each) => each.matches('a, button, [role=button], [role=tab]'));
}

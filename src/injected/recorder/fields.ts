// Which fields of the project's page objects stand for an element. It is asked before the page can react to the input.
import { isPositional } from '../../support/suggestion';
import { lineage } from '../dom';
import { codeEditorOf } from '../editor/find';
import type { Query } from '../protocol';
import { applyStep } from '../query';
import { isEachItem, matchesOf, standsFor } from '../screen/known-fields';
import { isVisible, valueOf } from '../state';
import { textValue } from '../suggest/candidates';
import { keyTexts } from '../suggest/items';
import { queryOf, Suggester } from '../suggest/suggester';
import { wordingOf } from '../suggest/wording';
import { textOf } from '../text';
import type { FieldMatch, KnownQuery, Narrowing } from './messages';

declare const known: KnownQuery[];

export function fieldsFor(element: Element, ignoresText: boolean): FieldMatch[] {
  const checksText = ignoresText && valueOf(element) === undefined && !codeEditorOf(element);
  return possible().flatMap(([{ query, role }, index]): FieldMatch[] => {
    const way = role === 'ready' ? undefined : follow(query, element, ignoresText);
    if (!way) return [];
    const { items, matches } = way;
    const match = matches.find((each) => (checksText ? showsTheSame(each, element) : standsFor(each, element)));
    if (match && matches.length === 1) return [{ index, items }];
    if (match) {
      const narrowing = narrow(match, matches, ignoresText ? match : undefined);
      return narrowing.nth === undefined ? [{ index, items, narrowing }] : [];
    }
    if (role !== 'component' || matches.length !== 1 || !lineage(element).includes(matches[0]!)) return [];
    const inside = new Suggester(matches[0]).suggest(element, { ignoresText });
    return inside.length === 0 || isPositional(inside) ? [] : [{ index, items, inside }];
  });
}

export function visibleReadyQueries(): number[] {
  const isShown = ({ query, role }: KnownQuery) => role === 'ready' && matchesOf(query).some(isVisible);
  return possible().flatMap(([each, index]) => (isShown(each) ? [index] : []));
}

function showsTheSame(match: Element, element: Element): boolean {
  return (
    match === element || ((match.contains(element) || element.contains(match)) && textOf(match) === textOf(element))
  );
}

function possible(): [KnownQuery, number][] {
  let depth = 0;
  for (let at: Window = window; at !== at.parent; at = at.parent) depth++;
  const isAtPath = (path?: string) => !path || depth > 0 || new RegExp(path).test(location.pathname + location.hash);
  return known.flatMap((each, index): [KnownQuery, number][] =>
    each.depth === depth && isAtPath(each.path) ? [[each, index]] : [],
  );
}

/** Through each list, by way of the item that holds the element. */
function follow(
  query: Query,
  element: Element,
  ignoresText: boolean,
): { items: Narrowing[]; matches: Element[] } | undefined {
  const items: Narrowing[] = [];
  let [rest, from]: [Query, Element | Document] = [query, document];
  for (let end = rest.findIndex(isEachItem); end >= 0; end = rest.findIndex(isEachItem)) {
    const all = matchesOf(rest.slice(0, end), from);
    const item = lineage(element).find((each) => all.includes(each));
    if (!item) return undefined;
    items.push(narrow(item, all, ignoresText ? element : undefined));
    [rest, from] = [rest.slice(end + 1), item];
  }
  return { items, matches: matchesOf(rest, from) };
}

/** `checked` is an element whose text must not be what finds it. */
function narrow(item: Element, all: Element[], checked?: Element): Narrowing {
  const { exact, literal } = wordingOf(checked ? '' : textOf(item));
  const keys = keyTexts(item, checked).flatMap(({ text, isWhole }): Narrowing[] => [
    { text },
    ...(isWhole ? [{ has: `text=${textValue(text)}` }] : []),
  ]);
  const own = exact ?? literal;
  const isOnly = (narrowing: Narrowing) => {
    const [, filter] = queryOf([{ locator: '*', ...narrowing }]);
    const left = applyStep(all, filter!);
    return left.length === 1 && left[0] === item;
  };
  const shown = keys.map((key): Narrowing => ({ ...key, visible: true }));
  return [...keys, ...(own ? [{ text: own }] : []), ...shown].find(isOnly) ?? { nth: all.indexOf(item) };
}

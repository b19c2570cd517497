// The fields of a component that stands for each of several rows or cards.
import { isPositional } from '../../support/suggestion';
import { resolve } from '../query';
import { nameOf, roleOf } from '../strategies/role';
import type { Candidate } from '../suggest/candidates';
import { keyTexts, kindOf } from '../suggest/items';
import { ownWords, wordsFor, wordsWithout } from '../suggest/naming';
import { queryOf, Suggester } from '../suggest/suggester';
import type { Member } from './format';
import { controlsIn, textsIn } from './parts';

const COMPARED_ITEMS = 8;
const ACTIONS = 'button, input, select, textarea, summary, [role=button], [role=checkbox], [role=switch]';

/** A locator must hold for the other items too, which is what keeps one item's data out of it. */
export function itemMembers(all: Element[], isCovered: (element: Element) => boolean): Member[] {
  const items = all.slice(0, COMPARED_ITEMS);
  const suggesters = items.map((item) => new Suggester(item));
  const found = new Set<Element>();
  return items.flatMap((item, at) => {
    const parts = [...textsIn(item), ...controlsIn(item)].sort((a, b) => (a.compareDocumentPosition(b) & 4 ? -1 : 1));
    return parts.flatMap((part): Member[] => {
      if (found.has(part) || isCovered(part)) return [];
      const rowData = keyTexts(item, part).map(({ text }) => text);
      const shareOf = (own: Candidate) => suggesters.filter((each) => each.find(own).length > 0).length;
      const isWording = ({ locator, isByText }: Candidate) =>
        isByText || /^(role=.*\[|(label|title|alt)=|.*\[(href|data-|for))/.test(locator);
      const isFixed = (own: Candidate) =>
        items.length === 1 ? part.matches(ACTIONS) : shareOf(own) >= (part.matches(ACTIONS) ? 2 : items.length);
      const allows = (own: Candidate) =>
        isWording(own)
          ? !(own.isByText && !part.matches(`a, ${ACTIONS}`)) && isFixed(own)
          : shareOf(own) > 1 || !own.locator.startsWith('id=');
      const twins = parts.filter((each) => each.parentNode === part.parentNode && kindOf(each) === kindOf(part));
      const alone = suggesters[at]!.suggest(part, { ignoresData: true, rowData, allows });
      const isLoose = isPositional(alone) || alone.some(({ text, has }) => text ?? has);
      const several = isLoose && twins.length > 1 ? suggesters[at]!.suggestForAll(twins) : undefined;
      const suggestion = several ?? alone;
      if (suggestion.length === 0 || suggestion.some(({ text, has }) => text ?? has)) return [];
      for (const each of items) for (const match of resolve(queryOf(suggestion), [each])) found.add(match);
      const isNamed = suggestion.some(({ locator }) => /^(role=.*\[|(text|label|title|placeholder)=)/.test(locator));
      const words = !isNamed
        ? dataWords(part)
        : rowData.some((text) => nameOf(part).includes(text))
          ? wordsWithout(part, rowData)
          : wordsFor(part);
      // A text that only its place tells from the others is not worth a field.
      if (isPositional(suggestion) && !part.matches(ACTIONS)) return [];
      return [{ kind: 'element', words: several ? plural(words) : words, suggestion }];
    });
  });
}

function dataWords(part: Element): string {
  if (part.matches('[type=checkbox]')) return 'checkbox';
  const words = ownWords(part, true, 'marks');
  // A control's name is one item's here, since no locator could go by it.
  if (words.length > 0) return [...words, part.matches('a, button') ? (roleOf(part) ?? '') : ''].join(' ').trim();
  if (part.closest('h1, h2, h3, h4, h5, h6, [role=heading]')) return part.matches('a') ? 'title link' : 'title';
  const around = part.parentElement ? ownWords(part.parentElement, true).slice(-1) : [];
  const role = roleOf(part);
  return [...(part.matches('a') ? around : []), role && role !== 'paragraph' ? role : 'text'].join(' ');
}

export function plural(words: string): string {
  if (/[^s]s$/.test(words)) return words;
  return /(s|x|ch|sh)$/.test(words) ? `${words}es` : words.replace(/(?<=[^aeiou])y$/, 'ie') + 's';
}

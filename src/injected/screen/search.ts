// The controls and texts of a document that have some words in them.
import { closest, selectDeep } from '../dom';
import { isPasswordField, isVisible, valueOf } from '../state';
import { CONTROLS } from '../suggest/control';
import { Suggester } from '../suggest/suggester';
import { TEST_ID } from '../test-id';
import { collapse, hasOwnText, NEVER_SHOWN } from '../text';
import type { SearchRequest, SearchResult } from './format';
import { matchesOf, standsFor } from './known-fields';
import { controlsIn } from './parts';
import { readingOf, wordsOf } from './reading';

const MOST_FOUND = 12;
const NAMING = ['placeholder', 'title', 'alt', 'id', 'name'];

export function search({ text, queries }: SearchRequest): SearchResult {
  const wanted = collapse(text).toLowerCase();
  const has = (words: string | null | undefined) =>
    collapse(words ?? '')
      .toLowerCase()
      .includes(wanted);
  const isNamedSo = (element: Element) => [...NAMING, TEST_ID].some((name) => has(element.getAttribute(name)));
  const controls = controlsIn(document).filter(
    (each) => has(wordsOf(each)) || isNamedSo(each) || (!isPasswordField(each) && has(valueOf(each))),
  );
  const isControl = new Set(controls);
  const holders = selectDeep(document.body ?? document, '*').filter(
    (each) =>
      !NEVER_SHOWN.includes(each.localName) &&
      ((hasOwnText(each) && has(each.textContent)) ||
        has(each.getAttribute(TEST_ID)) ||
        has(each.getAttribute('alt'))) &&
      !Array.from(each.children).some((child) => has(child.textContent)) &&
      !isControl.has(each) &&
      !closest(each, `${CONTROLS}, label`) &&
      isVisible(each),
  );
  const all = [...controls, ...holders];
  const exact = new Set(all.filter((each) => wordsOf(each).toLowerCase() === wanted));
  const suggester = new Suggester();
  const matches = queries.map((query) => matchesOf(query));
  const found = [...exact, ...all.filter((each) => !exact.has(each))].slice(0, MOST_FOUND).map((element) => {
    const fields = matches.flatMap((own, at) => (own.some((match) => standsFor(match, element)) ? at : []));
    const [field] = fields.sort((a, b) => matches[a]!.length - matches[b]!.length);
    return { reading: readingOf([element]), suggestion: suggester.suggest(element), field };
  });
  const frames = Array.from(document.querySelectorAll('iframe, frame')).flatMap((frame, index) =>
    isVisible(frame) ? { index, suggestion: suggester.suggest(frame) } : [],
  );
  return { found, total: all.length, frames };
}

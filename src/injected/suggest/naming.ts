// What a tester would call an element, in words from which a field's name is made.
import { isStable } from '../../support/generated';
import { perTurn } from '../aria/per-turn';
import { lineage, selectDeep } from '../dom';
import { codeEditorOf } from '../editor/find';
import { labelTexts } from '../strategies/label';
import { nameOf, roleOf } from '../strategies/role';
import { TEST_ID } from '../test-id';
import { textOf } from '../text';
import { pageData, recordNameOf, segmentsOf } from './addresses';
import { isSmall } from './candidates';
import { iconOf, namedClasses } from './classes';
import { wordingOf } from './wording';

const MOST_WORDS = 4;
const FILLER = /^(a|an|the|to|of|for|your|my|this|or|and|here|please|is|are|with|on|at|as)$/i;
const NOISE = /^(ui|js|btn|el|root|wrapper|container|inner|component|mui|base)$/i;
const SUFFIXES: Record<string, string> = {
  button: 'button',
  link: 'link',
  tab: 'tab',
  menuitem: 'item',
  option: 'option',
  heading: 'heading',
  dialog: 'dialog',
  form: 'form',
  table: 'table',
  grid: 'table',
};

/** As in `Sign in button`. `ignoresText` is for an element whose text is data. */
export function wordsFor(element: Element, ignoresText = false): string {
  const role = roleOf(element) ?? '';
  const suffix = codeEditorOf(element) ? 'editor' : element.matches('[type=file]') ? '' : (SUFFIXES[role] ?? '');
  const words = ownWords(element, ignoresText);
  const kind = /^(paragraph|generic|)$/.test(role) ? 'text' : role;
  if (words.length === 0) return [contextOf(element), suffix || kind].filter(Boolean).join(' ');
  // A link that the page itself calls a button is one.
  const last = suffix === 'link' && words.includes('button') ? 'button' : suffix;
  return [...words.filter((word) => ![suffix, last].includes(word.toLowerCase())), last].join(' ').trim();
}

/** Without the word for its role. None if nothing says what the element is. Only its `marks` are shared with its like. */
export function ownWords(element: Element, ignoresText: boolean, from: 'all' | 'marks' = 'all'): string[] {
  const record = ignoresText ? recordNameOf(element) : undefined;
  const data = [...pageData(document), ...(record ? [record] : [])];
  const isEditor = codeEditorOf(element) !== undefined;
  const text = isSmall(element) && !isEditor ? textOf(element) : '';
  const spoken = (source: string | null | undefined) =>
    ignoresText && text !== '' && source?.includes(text) ? [] : phraseWords(wordingOf(source, data).words);
  const coded = (name: string | null | undefined) => (isStable(name) && !data.includes(name) ? codeWords(name) : []);
  const tooltip = element.getAttributeNames().find((name) => /^data-.*(tooltip|title|label)(-content)?$/.test(name));
  const address = segmentsOf((element.getAttribute('href') ?? '').replace(/[?#].*/, '')).at(-1);
  const [className, ...others] = namedClasses(element);
  // A class that others have too says less than an icon does.
  const isTelling =
    className?.includes('-') && (text !== '' || document.getElementsByClassName(className).length === 1);
  const sources = [
    () => coded(element.getAttribute(TEST_ID)),
    () => spoken(labelTexts(element)[0]),
    () => (roleOf(element) && isSmall(element) && !isEditor ? spoken(nameOf(element)) : []),
    () => spoken(element.getAttribute('placeholder') ?? element.getAttribute('title')),
    () => coded(element.getAttribute('id')),
    () => coded(element.getAttribute('name')),
    () => (element.matches('select, textarea') ? [] : spoken(text)),
    () => spoken(tooltip && element.getAttribute(tooltip)),
    () => (isTelling ? coded(className) : []),
    () => (ignoresText ? [] : coded(address)),
    () => (text === '' ? coded(iconOf(element)?.subject) : []),
    () => coded(className?.includes('-') ? className : (others.at(-1) ?? className)),
  ];
  const marks = [
    () => coded(element.getAttribute(TEST_ID)),
    () => coded(className),
    () => (text === '' ? coded(iconOf(element)?.subject) : []),
    () => coded(element.getAttribute('name')),
  ];
  for (const source of from === 'marks' ? marks : sources) {
    const words = source();
    if (words.length > 0) return words;
  }
  return [];
}

/** For a control whose name repeats the texts of its row, as "Remove Kettle" does. */
export function wordsWithout(element: Element, rowData: string[]): string {
  const said = rowData.flatMap((text) => text.toLowerCase().split(' '));
  const kept = phraseWords(wordingOf(nameOf(element), rowData).words).filter(
    (word) => !said.includes(word.toLowerCase()),
  );
  return [...kept, SUFFIXES[roleOf(element) ?? ''] ?? ''].join(' ').trim() || wordsFor(element, true);
}

/** The words for the nearest thing around it that has any, short of `root`. */
export function contextOf(element: Element, root: Element = document.body): string | undefined {
  const around = lineage(element).slice(1);
  const [role] = around.map(roleOf).filter((each) => each?.endsWith('dialog'));
  const named = around
    .slice(0, Math.max(0, around.indexOf(root)))
    .map((each) => ownWords(each, true).slice(-2).join(' '));
  return role ? 'dialog' : named.find(Boolean);
}

/** The first words of the first sentence. */
function phraseWords(phrase: string): string[] {
  const [first = ''] = phrase.split(/[.!?:;(]\s|\s[(–—-]/);
  const words = first.replace(/['’]/g, '').match(/\p{L}[\p{L}\p{M}\d]*/gu) ?? [];
  const kept = words.length > MOST_WORDS ? words.filter((word) => !FILLER.test(word)) : words;
  return kept.slice(0, MOST_WORDS).map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word));
}

/** The last words of an id or class, which are the most specific, without the prefix that the whole page uses. */
export function codeWords(name: string): string[] {
  const all = name.replace(/([a-z])([A-Z])/g, '$1 $2').match(/\p{L}[\p{L}\d]*/gu) ?? [];
  const words = all
    .slice(all.length > 1 && all[0] === commonPrefix(document) ? 1 : 0)
    .filter((word) => !NOISE.test(word));
  const distinct = [...new Set(words.map((word) => word.toLowerCase()))];
  const kinds = distinct.filter((word) => /^(button|link)$/.test(word));
  return [...distinct.filter((word) => !kinds.includes(word)).slice(kinds.length > 0 ? -2 : -3), ...kinds];
}

const commonPrefix = perTurn((page: Document): string | undefined => {
  const prefixes = selectDeep(page, '[class*="-"]')
    .slice(0, 2000)
    .map((each) => /^[a-z]+(?=-)/.exec(each.getAttribute('class')!)?.[0]);
  return prefixes.find(
    (prefix, at) =>
      at < 50 && prefix && prefixes.filter((each) => each === prefix).length > Math.max(20, prefixes.length / 3),
  );
});

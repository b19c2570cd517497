// The locators that describe an element by itself. The lower its cost, the more likely one is to last and to read well.
import { isMadeUp, isStable } from '../../support/generated';
import { splitLocator } from '../../support/locator-text';
import type { LocatorPart } from '../../support/suggestion';
import { labelTexts } from '../strategies/label';
import { customStrategies } from '../strategies/registry';
import { nameOf, roleOf } from '../strategies/role';
import { TEST_ID } from '../test-id';
import { parseTextMatch, textOf } from '../text';
import { addressSelectors, attribute, pageData, recordNameOf } from './addresses';
import { iconOf, isStateWord, namedClasses } from './classes';
import { type Wording, wordingOf } from './wording';

export interface Candidate extends LocatorPart {
  cost: number;
  /** The same as a CSS selector, if it can be said so. */
  css?: string;
  /** It goes by the text that the element shows. */
  isByText?: boolean;
  /** It holds a value that differs from one record to the next, such as a user's name. */
  isByData?: boolean;
}

const LONGEST_VALUE = 60;
const MOST_DESCENDANTS = 60;
const LITERAL_COST = 62;
const TEST_HOOK = /^data-(test|test-?id|cy|qa|e2e|automation-?id)$/;
const ADDRESS = /^(href|action|data-(href|url))$/;
// These tell of a look, a state or a framework's bookkeeping.
const UNTELLING =
  /^data-(v-|react|ng-|svelte|astro|emotion|styled|radix|headless|popper)|(state|index|size|variant|colou?r|theme|side|align|placement|position|orientation|count|time|date|token|style|class|init\w*)$/;
// A page seldom has two of these.
const SINGULAR_ROLE =
  /^(banner|main|contentinfo|navigation|search|searchbox|dialog|alertdialog|status|alert|log|table|grid|tablist|toolbar|tree)$/;
const PLAIN_ROLE = /^(none|generic|paragraph|document|strong|emphasis|code|time)$/;

/** The cheapest first. `rowData` are the texts of the row that it is in. */
export function candidatesOf(element: Element, rowData: string[] = []): Candidate[] {
  const data = [...pageData(document), ...rowData];
  const all = [...byWords(element, data), ...byAttributes(element, data), ...byKind(element), ...byExtensions(element)];
  const record = recordNameOf(element);
  const marked = record
    ? all.map((each) => ({ ...each, isByData: [each.locator, each.text].join().includes(record) }))
    : all;
  return marked.sort((a, b) => a.cost - b.cost);
}

export function cssCandidate(css: string, cost: number): Candidate {
  return { locator: splitLocator(css).strategy === 'css' ? css : `css=${css}`, css, cost };
}

/** Quoted if `text=` would read it as something else. */
export function textValue(text: string): string {
  return parseTextMatch(text) === text ? text : JSON.stringify(text);
}

/** Large containers have text, but nobody knows them by it. */
export function isSmall(element: Element): boolean {
  return element.getElementsByTagName('*').length <= MOST_DESCENDANTS;
}

function byWords(element: Element, data: string[]): Candidate[] {
  const role = roleOf(element);
  const text = isSmall(element) ? textOf(element) : '';
  const name = role && (isSmall(element) || element.matches('[aria-label], [aria-labelledby]')) ? nameOf(element) : '';
  const forms = (source: string | null, spell: (value: string, isText: boolean) => string, costs: [number, number]) => {
    const { exact, pattern, literal }: Wording = wordingOf(source, data);
    const isByText = text !== '' && (source ?? '').includes(text);
    const isUsable = literal !== undefined && (/\p{L}/u.test(literal) || isOneOfSeries(element));
    return [
      ...(exact ? [{ locator: spell(exact, true), cost: costs[0] + (exact.length > LONGEST_VALUE ? 25 : 0) }] : []),
      ...(pattern ? [{ locator: spell(pattern, false), cost: costs[1] + (pattern.length > 40 ? 20 : 0) }] : []),
      ...(isUsable
        ? [
            {
              locator: spell(literal, true),
              cost: LITERAL_COST + costs[0] / 10,
              isByData: data.some((word) => literal.includes(word)),
            },
          ]
        : []),
    ].map((each): Candidate => ({ ...each, isByText }));
  };
  const by = (strategy: string) => (value: string, isText: boolean) =>
    `${strategy}=${isText ? textValue(value) : value}`;
  const byRole = (value: string, isText: boolean) => `role=${role}[name=${isText ? JSON.stringify(value) : value}]`;
  const { exact } = wordingOf(text, data);
  const withText = (css: string, cost: number) => ({
    ...cssCandidate(css, cost),
    css: undefined,
    text: exact,
    isByText: true,
  });
  const [className] = namedClasses(element);
  return [
    ...(role && !PLAIN_ROLE.test(role) ? forms(name, byRole, [10, 24]) : []),
    ...labelTexts(element).flatMap((label) => forms(label, by('label'), [12, 25])),
    ...forms(element.getAttribute('placeholder'), by('placeholder'), [16, 36]),
    ...forms(element.getAttribute('title'), by('title'), [26, 37]),
    ...forms(element.getAttribute('alt'), by('alt'), [26, 37]),
    ...forms(text, by('text'), [34, 42]),
    // `text=` would give the innermost element that has the text.
    ...(exact && className && element.firstElementChild ? [withText(`.${className}`, 38)] : []),
    ...(exact && element.firstElementChild ? [withText(CSS.escape(element.localName), 50)] : []),
  ];
}

/** A bare number or sign is a name in a calendar, a pager or a keypad. Anywhere else it is a value. */
function isOneOfSeries(element: Element): boolean {
  const around = element.parentElement?.parentElement ?? element.parentElement;
  const others = Array.from(around?.getElementsByTagName(element.localName) ?? []).slice(0, 50);
  const signs = new Set(others.map((each) => each.textContent.trim()).filter((text) => /^[^\p{L}]{1,2}$/u.test(text)));
  return signs.size > 1;
}

function byAttributes(element: Element, data: string[]): Candidate[] {
  const tag = CSS.escape(element.localName);
  const isTelling = (value: string | null): value is string =>
    isStable(value) && value.length <= LONGEST_VALUE && value === value.trim() && !data.includes(value);
  const [testId, id, name] = [TEST_ID, 'id', 'name'].map((each) => element.getAttribute(each));
  const found: Candidate[] = [];
  if (isTelling(testId!)) found.push({ locator: `testid=${testId}`, css: attribute(TEST_ID, testId), cost: 0 });
  if (isTelling(id!)) found.push({ locator: `id=${id}`, css: `#${CSS.escape(id)}`, cost: 20 });
  if (name && !isMadeUp(name) && isTelling(name.replace(/\[\d\]/g, ''))) {
    const [css, value] = [tag + attribute('name', name), element.getAttribute('value')];
    found.push({ locator: `name=${name}`, css, cost: 22 }, cssCandidate(css, 23));
    if (element.matches('[type=radio], [type=checkbox], button') && value && (isTelling(value) || /^\d$/.test(value)))
      found.push(cssCandidate(css + attribute('value', value), 27));
  }
  for (const key of element.getAttributeNames()) {
    const value = element.getAttribute(key)!;
    if (ADDRESS.test(key))
      found.push(...addressSelectors(key, value, data).map((each, at) => cssCandidate(tag + each, 32 + at)));
    else if (/^(for|aria-controls)$/.test(key) && isTelling(value))
      found.push(cssCandidate(tag + attribute(key, value), 39));
    else if (isOwnAttribute(element, key)) {
      if (
        /^[\w-]{1,30}$/.test(value) &&
        (isTelling(value) || (tag.includes('-') && /^\d$/.test(value))) &&
        !isStateWord(value)
      )
        found.push(cssCandidate(tag + attribute(key, value), 49));
    } else if (!key.startsWith('data-') || key === TEST_ID || UNTELLING.test(key) || isStateWord(key) || !isStable(key))
      continue;
    else if (
      isTelling(value) &&
      wordingOf(value, data).exact &&
      !/^(true|false|[{[].*)$/.test(value) &&
      !isStateWord(value)
    )
      found.push(cssCandidate(attribute(key, value), TEST_HOOK.test(key) ? 2 : isMessage(key, value) ? 54 : 30));
  }
  return found;
}

/** One that a library has invented, such as `col-id`. */
function isOwnAttribute(element: Element, key: string): boolean {
  const isKnown =
    /^(data-|aria-|on|_ng|ng-|class$|style$|role$|tabindex$|id$|name$|for$|(max|min)length$|auto|readonly$|(col|row)span$|contenteditable$|inputmode$|enterkeyhint$)/.test(
      key,
    );
  const isCustom = element.localName.includes('-');
  return (
    !isKnown &&
    !UNTELLING.test(key) &&
    !isStateWord(key) &&
    (isCustom || (!(key in element) && !element.closest('svg')))
  );
}

/** A widget may keep its translated texts in attributes. */
function isMessage(key: string, value: string): boolean {
  return value.includes(' ') && !/(tooltip|title|label|name|type|value)(-content)?$/.test(key);
}

function byKind(element: Element): Candidate[] {
  const [tag, role, icon] = [CSS.escape(element.localName), roleOf(element), iconOf(element)];
  const classes = namedClasses(element).slice(0, 4);
  const type = element.matches('input, button') ? element.getAttribute('type') : null;
  const pairs = classes.flatMap((first, at) => classes.slice(at + 1).map((second) => `.${first}.${second}`));
  const level = /^h[1-6]$/.test(tag);
  return [
    ...classes.flatMap((name, at) => {
      // One word, such as `item`, says little.
      const cost = (/[-_A-Z]/.test(name) ? 40 : 44) + at / 4;
      return [cssCandidate(`.${name}`, cost), cssCandidate(`${tag}.${name}`, cost + 1)];
    }),
    ...pairs.map((pair) => cssCandidate(pair, 46)),
    ...(type && /^[a-z-]+$/.test(type) ? [cssCandidate(tag + attribute('type', type), 47)] : []),
    ...(icon ? [cssCandidate(icon.isOwn ? `.${icon.className}` : `${tag}:has(.${icon.className})`, 48)] : []),
    ...(role && !PLAIN_ROLE.test(role) ? [{ locator: `role=${role}`, cost: SINGULAR_ROLE.test(role) ? 21 : 52 }] : []),
    cssCandidate(tag, level || tag.includes('-') ? 45 : /^(div|span)$/.test(tag) ? 70 : 56),
  ];
}

/** A strategy cannot say which value would find an element, so those that the element shows are tried. */
function byExtensions(element: Element): Candidate[] {
  if (customStrategies.length === 0) return [];
  const names = element.getAttributeNames().filter((name) => !/^(value|style)$/.test(name));
  const text = isSmall(element) ? textOf(element) : '';
  const guesses = [...names.map((name) => element.getAttribute(name)!.trim()), text];
  return customStrategies.flatMap((strategy) =>
    guesses
      .filter((guess) => isStable(guess) && guess.length <= LONGEST_VALUE)
      .map((guess) => ({ locator: `${strategy}=${guess}`, cost: 14, isByText: guess === text })),
  );
}

// The steadiest locator that finds an element and no other.
import { cssPath } from '../describe';
import { lineage, type Root } from '../dom';
import { labelTexts } from '../strategies/label';
import { strategies } from '../strategies/registry';
import { nameOf, roleOf, roleValue } from '../strategies/role';
import { TEST_ID } from '../test-id';
import { collapse, parseTextMatch, shorten, textOf } from '../text';
import type { Located } from './messages';

const LONGEST_VALUE = 80;
const GENERATED = /\d{3}|^[:_«]r|[\da-f]{8}/i;
const CONTAINERS = `[${TEST_ID}], tr, li, article, [role=row], [role=listitem]`;

/** The names of the extensions' strategies. */
export const registered: string[] = [];

/** `ignoresText` is for an element whose text is to be asserted. */
export function locate(element: Element, ignoresText = false): Located {
  const own = unique(element, document, ignoresText);
  const scoped = own ? undefined : inContainer(element, ignoresText);
  const locator = own ?? scoped?.locator ?? `css=${cssPath(element, document)}`;
  return {
    locator,
    within: scoped?.within,
    portable: portable(element) ?? locator,
    name: describe(element, ignoresText),
  };
}

function unique(element: Element, root: Root, ignoresText: boolean): string | undefined {
  const asText = (text: string | null | undefined) =>
    text && parseTextMatch(text) !== text ? JSON.stringify(text) : text;
  const steady = (text: string | null) => (text && !GENERATED.test(text) ? text : undefined);
  const [role, text] = [roleOf(element), ignoresText ? '' : textOf(element)];
  const title = element.getAttribute('title');
  const isNamed = role && nameOf(element) && !(ignoresText && nameOf(element) === textOf(element));
  // A strategy cannot say which value would find an element, so those that the element shows are tried.
  const guesses = [
    ...element
      .getAttributeNames()
      .filter((name) => !/^(value|style)$/.test(name))
      .map((name) => element.getAttribute(name)!),
    text,
  ];
  const choices: [string, string | null | undefined][] = [
    ['testid', element.getAttribute(TEST_ID)],
    ['role', isNamed ? roleValue(element) : undefined],
    ['label', asText(labelTexts(element)[0])],
    ...registered.flatMap((name) => guesses.map((guess): [string, string] => [name, guess.trim()])),
    ['placeholder', asText(element.getAttribute('placeholder'))],
    ['id', steady(element.getAttribute('id'))],
    ['name', steady(element.getAttribute('name'))],
    ['css', title && `${element.localName}[title="${title.replace(/["\\]/g, '\\$&')}"]`],
    ['text', asText(text)],
    ['role', role],
  ];
  const found = choices.find(
    ([strategy, value]) => value && value.length <= LONGEST_VALUE && finds(strategy, value, root, element),
  );
  return found?.join('=');
}

function finds(strategy: string, value: string, root: Root, element: Element): boolean {
  try {
    const found = strategies[strategy]!.find(value, root);
    return found.length === 1 && found[0] === element;
  } catch {
    return false;
  }
}

/** One of several alike, such as a button in a row of a list. */
function inContainer(element: Element, ignoresText: boolean): Pick<Located, 'locator' | 'within'> | undefined {
  for (const container of lineage(element)
    .slice(1)
    .filter((each) => each.matches(CONTAINERS))) {
    const locator = unique(element, container, ignoresText);
    const [strategy, value] = container.hasAttribute(TEST_ID)
      ? ['testid', container.getAttribute(TEST_ID)]
      : ['role', roleOf(container)];
    if (!locator || !value) continue;
    const alike = strategies[strategy]!.find(value, document);
    const others = alike.filter((each) => each !== container).map((each) => textOf(each));
    const parts = [
      ...container.querySelectorAll('h1, h2, h3, h4, [role=heading], th'),
      ...container.querySelectorAll('*'),
    ].filter((each) => !each.contains(element));
    const text = [...parts.map((each) => textOf(each)), textOf(container).replace(textOf(element), '').trim()].find(
      (each) =>
        each &&
        each.length <= LONGEST_VALUE &&
        textOf(container).includes(each) &&
        !others.some((other) => other.includes(each)),
    );
    if (text && alike.includes(container)) return { locator, within: { locator: `${strategy}=${value}`, text } };
  }
  return undefined;
}

function portable(element: Element): string | undefined {
  if (element.getRootNode() !== document) return undefined;
  const attribute = (name: string) => element.getAttribute(name) ?? '';
  const choices: [string, string, string][] = [
    ['testid', attribute(TEST_ID), `css=[${TEST_ID}="${CSS.escape(attribute(TEST_ID))}"]`],
    ['id', attribute('id'), `id=${attribute('id')}`],
    ['name', attribute('name'), `name=${attribute('name')}`],
    ['link', textOf(element), `linkText=${textOf(element)}`],
  ];
  return (
    choices.find(
      ([strategy, value]) => value && !GENERATED.test(value) && finds(strategy, value, document, element),
    )?.[2] ?? `css=${cssPath(element, document)}`
  );
}

function describe(element: Element, ignoresText: boolean): string {
  const role = roleOf(element) ?? '';
  const names = [
    element.getAttribute(TEST_ID),
    labelTexts(element)[0],
    !ignoresText && nameOf(element),
    element.getAttribute('id'),
    element.getAttribute('name'),
    !ignoresText && textOf(element),
  ];
  const name = shorten(collapse(names.find(Boolean) || role || element.localName).replace(/['’]/g, ''), 30);
  return /^(button|link)$/.test(role) && !name.toLowerCase().includes(role) ? `${name} ${role}` : name;
}

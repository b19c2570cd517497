import { lineage, type Root } from './dom';
import { labelTexts } from './strategies/label';
import { strategies } from './strategies/registry';
import { nameOf, roleOf, roleValue } from './strategies/role';
import { TEST_ID } from './test-id';
import { parseTextMatch, shorten, textOf } from './text';

const TELLING_ATTRIBUTES = ['id', TEST_ID, 'name', 'type', 'role', 'class'];

/** `<button id="pay" class="primary">`. Never the value, which may be a password. */
export function startTag(element: Element): string {
  const attributes = TELLING_ATTRIBUTES.filter((name) => element.getAttribute(name))
    .slice(0, 3)
    .map((name) => ` ${name}="${shorten(element.getAttribute(name)!, 50)}"`);
  return `<${element.localName}${attributes.join('')}>`;
}

export function preview(element: Element): string {
  const text = shorten(textOf(element), 60);
  return text ? `${startTag(element)}${text}</${element.localName}>` : startTag(element);
}

/** The steadiest locator that finds this element, and no other, inside `root`. */
export function uniqueLocator(element: Element, root: Root): string | undefined {
  const asText = (text: string | null | undefined) =>
    text && parseTextMatch(text) !== text ? JSON.stringify(text) : text;
  const choices: [string, () => string | null | undefined][] = [
    ['testid', () => element.getAttribute(TEST_ID)],
    ['role', () => (roleOf(element) && nameOf(element) ? roleValue(element) : undefined)],
    ['label', () => asText(labelTexts(element)[0])],
    ['placeholder', () => asText(element.getAttribute('placeholder'))],
    ['id', () => element.getAttribute('id')],
    ['name', () => element.getAttribute('name')],
    ['text', () => asText(textOf(element))],
    ['role', () => roleOf(element)],
    ['css', () => cssPath(element, root)],
  ];
  for (const [strategy, valueFor] of choices) {
    const value = valueFor();
    if (!value || (value.length > 80 && strategy !== 'css')) continue;
    const found = strategies[strategy]!.find(value, root);
    if (found.length === 1 && found[0] === element) return `${strategy}=${value}`;
  }
  return undefined;
}

export function cssPath(element: Element, root: Root): string {
  const parts: string[] = [];
  for (const each of lineage(element)) {
    if (each === root) break;
    const id = each.getAttribute('id');
    const twins = Array.from(each.parentNode!.children).filter((sibling) => sibling.localName === each.localName);
    const place = twins.length > 1 ? `:nth-of-type(${twins.indexOf(each) + 1})` : '';
    const isAnchor = id && each !== element;
    parts.unshift(isAnchor ? `#${CSS.escape(id)}` : CSS.escape(each.localName) + place);
    if (isAnchor || !each.parentElement || each === document.body) break;
  }
  return parts.join(' > ');
}

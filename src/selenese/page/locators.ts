import type SizzleEngine from 'sizzle';
import { matchesPattern } from '../patterns.js';
import { call, getText, SeleniumError } from './shared.js';

declare const require: (name: string) => typeof SizzleEngine;

type Locate = (value: string, inDocument: Document, inWindow: Window) => unknown;

export const sizzle = () => require('sizzle');

export function selectCss(selector: string, inDocument: Document): Element[] {
  try {
    return [...inDocument.querySelectorAll(selector)];
  } catch {
    // :contains, :first and their kin.
    return sizzle()(selector, inDocument);
  }
}

export function selectXPath(xpath: string, inDocument: Document): Node[] {
  const namespaces = (prefix: string | null) =>
    prefix === 'x' || prefix === 'html' ? 'http://www.w3.org/1999/xhtml' : inDocument.lookupNamespaceURI(prefix);
  try {
    const result = inDocument.evaluate(xpath.replace(/(?<=.)\/$/, ''), inDocument, namespaces, 7, null);
    return Array.from({ length: result.snapshotLength }, (_, at) => result.snapshotItem(at)!);
  } catch {
    throw SeleniumError(`Invalid xpath: ${xpath}`);
  }
}

const withAttribute = (inDocument: Document, name: string, value: string) =>
  [...inDocument.querySelectorAll(`[${name}]`)].filter((each) => each.getAttribute(name) === value);

/** `flavour value=chocolate` or `flavour index=2`. A name with spaces in it is tried whole first. */
function byName(locator: string, inDocument: Document): Element | undefined {
  const [name = '', ...filters] = locator.split(' ');
  const filtered = filters.reduce(
    (elements, filter) => {
      const [, kind = 'value', wanted = filter] = /^(value|index|name)=(.*)$/.exec(filter) ?? [];
      return kind === 'index'
        ? elements.slice(Number(wanted), Number(wanted) + 1)
        : elements.filter((each) => (each as HTMLInputElement)[kind as 'value'] === wanted);
    },
    withAttribute(inDocument, 'name', name),
  );
  return withAttribute(inDocument, 'name', locator)[0] ?? filtered[0];
}

/** They become `PageBot.prototype.locateElementBy…`. */
export const LOCATORS: Record<string, Locate> = {
  Id: (id, inDocument) => inDocument.getElementById(id),
  Name: byName,
  Identifier: (value, inDocument) => inDocument.getElementById(value) ?? byName(value, inDocument),
  XPath: (xpath, inDocument) => selectXPath(xpath, inDocument)[0],
  Css: (selector, inDocument) => selectCss(selector, inDocument)[0],
  Class: (name, inDocument) => withAttribute(inDocument, 'class', name)[0],
  Alt: (text, inDocument) => withAttribute(inDocument, 'alt', text)[0],
  LinkText: (pattern, inDocument) =>
    [...inDocument.querySelectorAll('a')].find((link) => matchesPattern(pattern, getText(link))),
  DomTraversal(script, document, window) {
    try {
      return call.evaluate(script, { document, window });
    } catch {
      return undefined;
    }
  },
};

export const PREFIXES: Record<string, string> = { link: 'linktext', dom: 'domtraversal' };

export function findOption(select: HTMLSelectElement, locator: string): HTMLOptionElement {
  if (!select.options) throw SeleniumError('Specified element is not a Select (has no options)');
  const option = [...select.options].find((each) => isOption(each, locator));
  if (!option)
    throw SeleniumError(
      `Option ${locator} not found; there are: ${[...select.options]
        .slice(0, 20)
        .map(({ text }) => JSON.stringify(text))
        .join(', ')}`,
    );
  return option;
}

export function isOption(option: HTMLOptionElement, locator: string): boolean {
  const [, kind = 'label', wanted = locator] = /^(label|value|id|index)=(.*)$/s.exec(locator) ?? [];
  if (kind === 'index') return wanted !== '' && option.index === Number(wanted);
  if (kind !== 'label') return matchesPattern(wanted, option[kind as 'value' | 'id']);
  // A cell cannot hold a no-break space, so one in a label counts as a space.
  return matchesPattern(wanted, option.text) || matchesPattern(wanted, option.text.replaceAll('\u00a0', ' ').trim());
}

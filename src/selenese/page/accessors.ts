import { matchesPattern } from '../patterns.js';
import type { Method } from './actions.js';
import { isOption, selectCss, selectXPath } from './locators.js';
import { call, getText, mismatch, SeleniumError } from './shared.js';

const of = <E extends HTMLElement = HTMLElement>(read: (element: E, value: string) => unknown): Method =>
  function (locator, value) {
    return read(this.browserbot.findElement(locator) as E, value);
  };
const ids = (selector: string) => () => [...document.querySelectorAll(selector)].map(({ id }) => id);
const cookies = () =>
  new Map(
    document.cookie
      .split('; ')
      .map((pair) => pair.split(/=(.*)/s) as [string, string])
      .reverse(),
  );

function refuse(message: string): never {
  throw SeleniumError(message);
}

export function getInputValue(field: HTMLInputElement): string {
  if (field.type === 'checkbox' || field.type === 'radio') return field.checked ? 'on' : 'off';
  if (field.value === undefined) throw SeleniumError('This element has no value; is it really a form field?');
  if (field.type === 'password') call.reply.secrets.push(field.value);
  return field.value;
}

function optionsOf(select: HTMLSelectElement): HTMLOptionElement[] {
  if (!select.options) throw SeleniumError('Specified element is not a Select (has no options)');
  return [...select.options];
}

function selected(select: HTMLSelectElement): HTMLOptionElement[] {
  const options = optionsOf(select).filter((option) => option.selected);
  if (options.length === 0) throw mismatch('No option selected');
  return options;
}

const allSelected = (key: 'text' | 'value' | 'index' | 'id') =>
  of<HTMLSelectElement>((select) => selected(select).map((option) => option[key]));
const oneSelected = (key: 'text' | 'value' | 'index' | 'id') =>
  of<HTMLSelectElement>((select) => {
    const [option, another] = selected(select);
    if (another) throw mismatch('More than one selected option');
    return option![key];
  });

export const ACCESSORS: Record<string, Method> = {
  getTitle: () => document.title.trim(),
  getLocation: () => location.href,
  getHtmlSource: () => document.documentElement.innerHTML,
  getCookie: () => document.cookie,
  getCookieByName(name) {
    if (!cookies().has(name)) throw SeleniumError(`Cookie '${name}' was not found`);
    return decodeURIComponent(
      cookies()
        .get(name)!
        .replace(/%(?![\da-f]{2})/gi, '%25'),
    );
  },
  isCookiePresent: (name) => cookies().has(name),
  getExpression: (expression) => expression,
  getEval: (script) => call.evaluate(script) ?? 'null',
  getMouseSpeed: () => call.state.mouseSpeed,
  getAllButtons: ids('input[type=button i]'),
  getAllFields: ids('input[type=text i], input:not([type])'),
  getAllLinks: ids('a'),
  getXpathCount: (xpath) => selectXPath(xpath.replace(/^xpath=/, ''), document).length,
  getCssCount: (selector) => selectCss(selector.replace(/^css=/, ''), document).length,
  getText: of(getText),
  getElementWidth: of((element) => element.offsetWidth),
  getElementHeight: of((element) => element.offsetHeight),
  getElementPositionLeft: of((element) => Math.round(element.getBoundingClientRect().left + scrollX)),
  getElementPositionTop: of((element) => Math.round(element.getBoundingClientRect().top + scrollY)),
  getElementIndex: of((element) =>
    [...element.parentNode!.childNodes]
      .filter((node) => node.nodeType === 1 || (node.nodeType === 3 && node.nodeValue!.trim()))
      .indexOf(element),
  ),
  getCursorPosition: of<HTMLInputElement>(
    (field) => field.selectionStart ?? refuse('There is no cursor in this element'),
  ),
  getSelectOptions: of<HTMLSelectElement>((select) => optionsOf(select).map(({ text }) => text)),
  isSomethingSelected: of<HTMLSelectElement>((select) => optionsOf(select).some((option) => option.selected)),
  getSelectedLabels: allSelected('text'),
  getSelectedValues: allSelected('value'),
  getSelectedIndexes: allSelected('index'),
  getSelectedIds: allSelected('id'),
  getSelectedLabel: oneSelected('text'),
  getSelectedValue: oneSelected('value'),
  getSelectedIndex: oneSelected('index'),
  getSelectedId: oneSelected('id'),
  assertSelected: of<HTMLSelectElement>((select, locator) => {
    const [option] = selected(select);
    if (!isOption(option!, locator))
      throw mismatch(
        `wanted ${JSON.stringify(locator)}\nfound  ${JSON.stringify(option!.text)} (value=${option!.value}, index=${option!.index})`,
      );
  }),
  getValue: of<HTMLInputElement>((field) => String(getInputValue(field)).trim()),
  isChecked: of<HTMLInputElement>((field) => field.checked ?? refuse('The element is not a toggle-button')),
  isEditable: of<HTMLInputElement>((field) => {
    if (field.value === undefined) throw mismatch('The element is not an input');
    return !field.matches(':disabled') && !field.readOnly;
  }),
  isVisible: of((element) => {
    const styleOf = (each: Element) => each.ownerDocument.defaultView!.getComputedStyle(each);
    for (let at: Element | null = element; at; at = at.parentElement) if (styleOf(at).display === 'none') return false;
    return styleOf(element).visibility !== 'hidden';
  }),
  getBodyText() {
    return this.browserbot.bodyText();
  },
  isTextPresent(pattern) {
    return matchesPattern(pattern, this.browserbot.bodyText(), true);
  },
  isElementPresent(locator) {
    return this.browserbot.findElementOrNull(locator) !== null;
  },
  isOrdered(first, second) {
    const [a, b] = [this.browserbot.findElement(first), this.browserbot.findElement(second)];
    return a.parentNode === b.parentNode && (a.compareDocumentPosition(b) & 4) !== 0;
  },
  getAttribute(locator) {
    return this.browserbot.findAttribute(locator) ?? refuse(`Could not find element attribute: ${locator}`);
  },
  getTable(address) {
    const [, locator, row, column] = /^(.*)\.(\d+)\.(\d+)$/s.exec(address) ?? [];
    if (!locator) throw SeleniumError('A cell is written as locator.row.column');
    const cell = (this.browserbot.findElement(locator) as HTMLTableElement).rows?.[Number(row)]?.cells[Number(column)];
    return cell ? getText(cell) : refuse(`The table has no cell in row ${row}, column ${column}`);
  },
};

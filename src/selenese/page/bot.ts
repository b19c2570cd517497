// `browserbot` and `page()`, as far as user extensions use them.
import { triggerEvent, triggerMouseEvent } from './events.js';
import { findOption, LOCATORS, PREFIXES } from './locators.js';
import { call, getText, openFrames, SeleniumError, splitLocator } from './shared.js';

type Strategy = (value: string, root: Document) => Iterable<Element> | Element | null | undefined;
type Locate = ((value: string, inDocument: Document, inWindow: Window) => unknown) & { prefix?: string };

/** Those of `defineExtension`. */
export const registered: Record<string, Strategy> = {};

export class PageBot {
  get baseUrl(): string {
    return call.state.baseUrl;
  }

  getCurrentWindow(): Window {
    return window;
  }

  getUserWindow(): Window {
    return window;
  }

  getCurrentPage(): this {
    return this;
  }

  getDocument(): Document {
    return document;
  }

  getTitle(): string {
    return document.title.trim();
  }

  bodyText(): string {
    return document.body ? getText(document.body) : '';
  }

  findElement(locator: string, inWindow?: Window): HTMLElement {
    const element = this.findElementOrNull(locator, inWindow);
    if (!element) throw SeleniumError(`Element ${locator} not found`);
    return element;
  }

  /** The first match wins, and child frames are searched after their parent. */
  findElementOrNull(locator: string, inWindow: Window = window): HTMLElement | null {
    const {
      type = locator.startsWith('//') ? 'xpath' : locator.startsWith('document.') ? 'dom' : 'identifier',
      string,
    } = splitLocator(locator);
    const own = this.findElementBy(type, string, inWindow.document, inWindow);
    return (
      own ??
      openFrames(inWindow).reduce<HTMLElement | null>(
        (found, frame) => found ?? this.findElementOrNull(locator, frame),
        null,
      )
    );
  }

  findElementBy(type: string, value: string, inDocument: Document, inWindow: Window): HTMLElement | null {
    const added = call.state.strategies[type];
    if (typeof added === 'string')
      return (
        (call.evaluate(`(function () {${added}\n})()`, { locator: value, inDocument, inWindow }) as
          HTMLElement | undefined) || null
      );
    const wanted = PREFIXES[type] ?? type.toLowerCase();
    const methods = Object.getPrototypeOf(this) as Record<string, Locate>;
    const name = Object.keys(methods).findLast(
      (key) =>
        key.startsWith('locateElementBy') &&
        (methods[key]!.prefix === type || key.slice('locateElementBy'.length).toLowerCase() === wanted),
    );
    if (name) return (methods[name]!.call(this, value, inDocument, inWindow) as HTMLElement | undefined) || null;
    if (!Object.hasOwn(registered, type))
      throw Object.assign(SeleniumError(`Unrecognised locator type: '${type}'`), { isMistake: true });
    const found = registered[type]!(value, inDocument) ?? [];
    return (('nodeType' in found ? found : [...found][0]) as HTMLElement | undefined) ?? null;
  }

  /** `locator@name`, split at the last "@". */
  findAttribute(locator: string): string | null {
    const at = locator.lastIndexOf('@');
    if (at < 0) throw SeleniumError(`${locator} names no attribute; write locator@name`);
    return this.findElement(locator.slice(0, at)).getAttribute(locator.slice(at + 1));
  }

  replaceText(element: HTMLElement, text: string): void {
    const field = element as HTMLInputElement;
    if (field.type === 'password') call.reply.secrets.push(text);
    if (field.type === 'file') throw SeleniumError('A script cannot type into a file field; use attachFile');
    const isRich = element.localName === 'body' || element.isContentEditable;
    if (!isRich && !('value' in element)) throw SeleniumError(`<${element.localName}> is not a field`);
    triggerEvent(element, 'focus', false);
    triggerEvent(element, 'select');
    const fitted = field.maxLength >= 0 ? text.slice(0, field.maxLength) : text;
    if (isRich) element.textContent = fitted;
    // Past the element's own setter, by which React would take the change for its own.
    else Reflect.set(Object.getPrototypeOf(field) as object, 'value', fitted, field);
    triggerEvent(element, 'input');
    triggerEvent(element, 'change');
  }

  clickElement(element: HTMLElement, clientX?: number, clientY?: number): void {
    this.press('click', element, clientX, clientY);
  }

  doubleClickElement(element: HTMLElement, clientX?: number, clientY?: number): void {
    this.press('dblclick', element, clientX, clientY);
  }

  contextMenuOnElement(element: HTMLElement, clientX?: number, clientY?: number): void {
    this.press('contextmenu', element, clientX, clientY);
  }

  press(type: string, element: HTMLElement, clientX?: number, clientY?: number): void {
    triggerEvent(element, 'focus', false);
    triggerMouseEvent(element, type, true, clientX, clientY);
  }

  triggerMouseEvent(...args: Parameters<typeof triggerMouseEvent>): void {
    triggerMouseEvent(...args);
  }

  selectOption(select: HTMLSelectElement, option: HTMLOptionElement): void {
    this.choose(select, (each) => each === option);
  }

  changeSelection(select: HTMLSelectElement, optionLocator: string | undefined, isSelected: boolean): void {
    const option = optionLocator === undefined ? undefined : findOption(select, optionLocator);
    if (!select.multiple) throw SeleniumError('Not a multi-select');
    this.choose(select, (each) => (!option || each === option ? isSelected : each.selected));
  }

  choose(select: HTMLSelectElement, isWanted: (option: HTMLOptionElement) => boolean): void {
    triggerEvent(select, 'focus', false);
    const changes = [...select.options]
      .filter((option) => option.selected !== isWanted(option))
      .map((option) => [option, !option.selected] as const);
    for (const [option, isSelected] of changes) option.selected = isSelected;
    if (changes.length === 0) return;
    triggerEvent(select, 'input');
    triggerEvent(select, 'change');
  }
}

for (const [name, locate] of Object.entries(LOCATORS))
  Object.assign(PageBot.prototype, { [`locateElementBy${name}`]: locate });

// What HTML and SVG themselves say about an element's name.
import { isTag } from '../dom';
import { isPasswordField } from '../state';
import { perTurn } from './per-turn';
import { RANGES } from './vocabulary';

const CAPTIONS = new Map([
  ['fieldset', 'legend'],
  ['table', 'caption'],
]);
const BUTTON_TEXTS = new Map([
  ['submit', 'Submit'],
  ['reset', 'Reset'],
  ['button', ''],
]);

/** By control. Each control's own `labels` would search the page again. */
const labelsIn = perTurn((root: ParentNode) => {
  const labels = new Map<Element, Element[]>();
  for (const label of root.querySelectorAll('label')) {
    const control = label.control;
    if (control) labels.set(control, [...(labels.get(control) ?? []), label]);
  }
  return labels;
});

export function labelsFor(control: Element): Element[] {
  return labelsIn(control.getRootNode() as ParentNode).get(control) ?? [];
}

/** The elements whose text names this one. */
export function captionsOf(element: Element): Element[] {
  const tag = CAPTIONS.get(element.localName);
  if (!tag) return labelsFor(element);
  const caption = Array.from(element.children).find((child) => child.localName === tag);
  return caption ? [caption] : [];
}

export function nativeText(element: Element): string {
  const attribute = (name: string) => element.getAttribute(name) ?? '';
  if (isTag(element, 'input')) {
    if (element.type === 'image') return attribute('alt') || attribute('value') || attribute('title') || 'Submit';
    const standard = BUTTON_TEXTS.get(element.type);
    return standard === undefined ? '' : (element.getAttribute('value') ?? standard);
  }
  if (isTag(element, 'img') || isTag(element, 'area')) return attribute('alt');
  if (isTag(element, 'option') || isTag(element, 'optgroup')) return attribute('label');
  if (isTag(element, 'table')) return attribute('summary');
  if (!element.namespaceURI?.endsWith('/svg')) return '';
  return element.querySelector(':scope > title')?.textContent ?? attribute('xlink:title');
}

/** A control in another's label stands for its value, as in "Repeat [3] times". `undefined` for what is no control. */
export function embeddedValue(control: Element, role: string, nameOf: (option: Element) => string): string | undefined {
  const value = control.matches('input, textarea, meter, progress[value]')
    ? `${(control as HTMLInputElement).value}`
    : undefined;
  if (RANGES.has(role)) return control.getAttribute('aria-valuetext') ?? control.getAttribute('aria-valuenow') ?? value;
  if (!/^(textbox|searchbox|combobox|listbox)$/.test(role)) return undefined;
  // Names appear in errors and in recorded tests.
  if (isPasswordField(control)) return '';
  if (isTag(control, 'select')) return Array.from(control.selectedOptions, (option) => option.label).join(' ');
  const chosen = Array.from(control.querySelectorAll('[role=option][aria-selected=true]'));
  if (chosen.length > 0 || role === 'listbox') return chosen.map(nameOf).join(' ');
  return value ?? (control as HTMLElement).innerText;
}

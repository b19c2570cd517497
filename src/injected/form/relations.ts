// How the elements of a widget stand to each other.
import { referencedBy } from '../aria/references';
import { closest, lineage, selectDeep } from '../dom';
import type { Parts } from './fields';

export const GROUPS = 'fieldset, [role=group], [role=radiogroup]';
/** What opens a listbox is a combobox in all but its role. A button that Tab skips only serves a text box. */
export const COMBOBOXES =
  '[role=combobox], :is(input, button, [role=button][tabindex])[aria-haspopup=listbox]:not([tabindex="-1"])';
const TEXT_INPUTS = 'input:is(:not([type]), [type=text], [type=search], [type=email], [type=tel], [type=url])';

/** As the page is drawn, so through slots and shadow roots. */
export function isWithin(element: Element, outer: Element): boolean {
  return lineage(element).includes(outer);
}

export function popupsOf(combobox: Element): Element[] {
  const popups = [combobox, ...textInputsIn(combobox)].flatMap((each) =>
    ['aria-controls', 'aria-owns'].flatMap((attribute) => referencedBy(each, attribute)),
  );
  return [...new Set(popups)];
}

export function textInputsIn(element: Element): HTMLInputElement[] {
  return (element.matches(TEXT_INPUTS) ? [element] : selectDeep(element, TEXT_INPUTS)) as HTMLInputElement[];
}

export function isFloating(element: Element): boolean {
  return /^(absolute|fixed)$/.test(getComputedStyle(element).position);
}

/** The ancestors of a field below `root` that hold no other field, innermost first. */
export function wrappersOf(controls: Element[], others: Element[], root: Element): Element[] {
  const shared = new Set([...lineage(root), ...others.flatMap(lineage)]);
  return lineage(controls[0]!)
    .slice(1)
    .filter((each) => !shared.has(each) && controls.every((control) => isWithin(control, each)));
}

/** The custom elements that are this field and no more. */
export function hostsOf(field: Parts): Element[] {
  return lineage(field.controls[0]!).filter((each) => each.shadowRoot && field.wrappers.includes(each));
}

/** What counts as the form of a control that was found by itself. */
export function formAround(control: Element): Element {
  return closest(control, 'form') ?? document.body;
}

import { closest, controlOf, isTag, lineage } from './dom';
import { boxOfArea, imageOf } from './image-map';

export function boxOf(element: Element): DOMRect {
  return boxOfArea(element) ?? (contentsRange(element) ?? element).getBoundingClientRect();
}

/** One box for each line of an inline element. */
export function boxesOf(element: Element): DOMRect[] {
  const area = boxOfArea(element);
  const boxes = area ? [area] : Array.from((contentsRange(element) ?? element).getClientRects());
  return boxes.filter((box) => box.width > 0 && box.height > 0);
}

function contentsRange(element: Element): Range | undefined {
  if (getComputedStyle(element).display !== 'contents') return undefined;
  const range = document.createRange();
  range.selectNodeContents(element.shadowRoot ?? element);
  return range;
}

/** Options and areas are drawn by another element. */
function shownAs(element: Element): Element {
  return (isTag(element, 'option') ? element.closest('select') : imageOf(element)) ?? element;
}

/** Why the element is not shown at all, whatever its size. */
export function whyNotRendered(element: Element): string | undefined {
  const shown = shownAs(element);
  const style = getComputedStyle(shown);
  if (style.visibility !== 'visible' && style.visibility !== '') return `visibility: ${style.visibility}`;
  if (shown.checkVisibility?.()) return undefined;
  if (lineage(shown).some((each) => getComputedStyle(each).display === 'none')) return 'display: none';
  return style.display === 'contents' || !shown.checkVisibility ? undefined : 'in collapsed content';
}

export function whyHidden(element: Element): string | undefined {
  const reason = whyNotRendered(element);
  if (reason) return reason;
  const box = boxOf(shownAs(element));
  return box.width > 0 && box.height > 0 ? undefined : 'it has no size';
}

export function isVisible(element: Element): boolean {
  return whyHidden(element) === undefined;
}

export function isEnabled(element: Element): boolean {
  const control = closest(controlOf(element), 'button, input, select, textarea, option, optgroup') ?? element;
  const declared = closest(element, '[aria-disabled]')?.getAttribute('aria-disabled');
  return !control.matches(':disabled') && declared !== 'true';
}

/** `undefined` for what cannot be checked. */
export function isChecked(element: Element): boolean | undefined {
  const control = controlOf(element);
  if (isTag(control, 'input') && (control.type === 'checkbox' || control.type === 'radio')) return control.checked;
  const checkable = '[aria-checked], [role=checkbox], [role=radio], [role=switch]';
  return control.matches(checkable) ? control.getAttribute('aria-checked') === 'true' : undefined;
}

/** `undefined` for what is no form field. */
export function valueOf(element: Element): string | undefined {
  const control = controlOf(element);
  if (control.matches('input, textarea, select, output, option')) return (control as HTMLInputElement).value;
  if ((control as HTMLElement).isContentEditable) return (control as HTMLElement).innerText.replace(/\n$/, '');
  const value: unknown = control.localName.includes('-') ? (control as HTMLInputElement).value : undefined;
  return typeof value === 'string' ? value : undefined;
}

export function isDraggable(element: Element): boolean {
  return closest(element, '[draggable=true]') !== undefined;
}

export function isPasswordField(element: Element): boolean {
  return controlOf(element).matches('input[type=password i], input[autocomplete*=password i]');
}

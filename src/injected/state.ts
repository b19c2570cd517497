import { closest, controlOf, isTag, lineage } from './dom';
import { imageOf } from './image-map';
import { isMasked, isTransparent, outerBox, seenBoxes } from './layout/boxes';
import { isInTopLayer } from './layout/clipping';

export function boxOf(element: Element): DOMRect {
  return outerBox(element);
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

export const TRANSPARENT = 'opacity: 0';

/** Why a person cannot see it, however they scroll. */
export function whyHidden(element: Element): string | undefined {
  const shown = shownAs(element);
  return whyNotRendered(element) ?? whyNotDrawn(shown) ?? (isSeenThrough(shown) ? TRANSPARENT : undefined);
}

function whyNotDrawn(element: Element): string | undefined {
  if (seenBoxes(element, 'reachable').length > 0) {
    const mask = paintedIn(element).find((each) => isMasked(getComputedStyle(each)));
    return mask && 'clip or clip-path leaves nothing of it';
  }
  if (seenBoxes(element).length === 0) return 'it has no size';
  if (seenBoxes(element, 'text').length === 0) return 'it is cut off by overflow: hidden';
  return 'it is outside the viewport, and scrolling does not reach it';
}

/** The element, and the ancestors whose opacity and masks apply to it. */
function paintedIn(element: Element): Element[] {
  const all = lineage(element);
  const top = all.findIndex(isInTopLayer);
  return top < 0 ? all : all.slice(0, top + 1);
}

export function isSeenThrough(element: Element): boolean {
  const isHiding = (each: Element) => isTransparent(getComputedStyle(each)) && !(each === element && isOverlaid(each));
  return paintedIn(element).some(isHiding);
}

/** Widgets lay a transparent control over the picture that they draw of it. */
function isOverlaid(control: Element): boolean {
  const { pointerEvents, zIndex } = getComputedStyle(control);
  return control.matches('input, select, textarea, button:empty') && pointerEvents !== 'none' && !(Number(zIndex) < 0);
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
  const checkable =
    '[aria-checked], [role=checkbox], [role=radio], [role=switch], [role=menuitemcheckbox], [role=menuitemradio]';
  return control.matches(checkable) ? control.getAttribute('aria-checked') === 'true' : undefined;
}

/** Partly checked, as the box over a list of which some rows are. */
export function isMixed(element: Element): boolean {
  return controlOf(element).matches('input[type=checkbox]:indeterminate, [aria-checked=mixed]');
}

/** `undefined` for what is no form field. */
export function valueOf(element: Element): string | undefined {
  const control = controlOf(element);
  if (control.matches('input, textarea, select, output, option')) return (control as HTMLInputElement).value;
  if ((control as HTMLElement).isContentEditable) return (control as HTMLElement).innerText.replace(/\n$/, '');
  const value: unknown = control.localName.includes('-') ? (control as HTMLInputElement).value : undefined;
  return typeof value === 'string' ? value : undefined;
}

/** `undefined` for what is no select. */
export function chosenValues(element: Element): string[] | undefined {
  const control = controlOf(element);
  return isTag(control, 'select') ? Array.from(control.selectedOptions, (option) => option.value) : undefined;
}

export function isPasswordField(element: Element): boolean {
  return controlOf(element).matches('input[type=password i], input[autocomplete*=password i]');
}

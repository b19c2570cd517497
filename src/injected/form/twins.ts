// A twin is a native control that a widget hides, and keeps for the browser to validate and submit.
import { lineage, selectDeep } from '../dom';
import { isMasked } from '../layout/boxes';
import { boxOf, isVisible, whyNotRendered } from '../state';
import { collapse } from '../text';
import { wordsIn } from './blocks';
import { labelOf } from './labels';
import { COMBOBOXES, isWithin, textInputsIn } from './relations';

/** Styled so that nobody sees it. */
export function isTucked(element: Element): boolean {
  const { display, opacity, visibility } = getComputedStyle(element);
  const { width, right } = boxOf(element);
  if (display === 'none' || visibility === 'hidden' || opacity === '0') return true;
  if (whyNotRendered(element)) return false;
  return width <= 2 || right < -1000 || isClipped(element) || isPinhole(element.parentElement);
}

/** Unlike a transparent control that lies over its picture, and takes the input itself. */
export function isOutOfReach(control: Element): boolean {
  return isTucked(control) && !(isVisible(control) && boxOf(control).width > 2);
}

function isPinhole(element: Element | null): boolean {
  if (!element) return false;
  const { display, overflowX } = getComputedStyle(element);
  if (overflowX === 'visible' || display === 'inline' || display === 'contents') return false;
  return element.clientWidth <= 2 || element.clientHeight <= 2;
}

/** In the manner of text that is meant for screen readers only. */
export function isClipped(element: Element): boolean {
  return lineage(element)
    .slice(0, 3)
    .some((each) => isMasked(getComputedStyle(each)));
}

/** The page says that it is not for people, whereas a field that is merely hidden may be shown later. */
export function isMarkedAsTwin(control: Element): boolean {
  if (!control.matches('input:not([type=file]), select, textarea')) return false;
  if (control.matches('[type=hidden], [aria-hidden=true], [hidden][readonly]')) return true;
  const isSkipped = '[tabindex="-1"]:not([role], [type=radio], [type=checkbox], [type=range])';
  return control.matches(isSkipped) && isTucked(control);
}

/** The one of these fields that `twin` stands behind. */
export function ownerOf(twin: HTMLElement, sets: HTMLElement[][], root: Element): HTMLElement[] | undefined {
  const near = nearest(twin, sets, root);
  const control = near?.[0];
  if (!control || (control.matches('input, select, textarea') && control.hasAttribute('name'))) return undefined;
  const [twinLabel, label] = [labelOf(twin), labelOf(control)];
  if (twin.matches('select')) {
    const isList = control.matches(COMBOBOXES) || (control.matches('[readonly]') && showsChoiceOf(twin, control));
    const agree = !twinLabel || !label || label.includes(twinLabel) || isWithin(twin, control);
    return isList && agree && (isMarkedAsTwin(twin) || showsChoiceOf(twin, control)) ? near : undefined;
  }
  if (isMarkedAsTwin(twin)) return near;
  return control.getAttribute('aria-valuenow') === (twin as HTMLInputElement).value ? near : undefined;
}

function nearest(twin: HTMLElement, sets: HTMLElement[][], root: Element): HTMLElement[] | undefined {
  const inside = (outer: Element | null) => sets.filter((set) => outer && set.some((each) => isWithin(each, outer)));
  const around = lineage(twin);
  const holder = around.slice(1, around.indexOf(root) + 1).find((each) => inside(each).length > 0);
  if (!holder) return undefined;
  // Directly in a form, a hidden input is as likely a token as a twin.
  if (inside(holder).length === 1 && !(holder === root && twin.matches('[type=hidden]'))) return inside(holder)[0];
  if (twin.matches('[type=hidden]')) return undefined;
  const branch = around[around.indexOf(holder) - 1]!;
  const sides = [branch.nextElementSibling, branch.previousElementSibling];
  // A widget that is made from a <select> goes after it, and one that makes its own twin goes before.
  if (!twin.matches('select') || !labelOf(twin)) sides.reverse();
  const isWidget = ([control]: HTMLElement[]) => control!.matches(`[role], ${COMBOBOXES}`);
  return sides.map(inside).find((found) => found.length === 1 && isWidget(found[0]!))?.[0];
}

/** A widget without any role is known by its place next to the hidden <select>, and by showing what that holds. */
export function plainWidgetOf(select: HTMLElement, root: Element): HTMLElement | undefined {
  return [select.nextElementSibling, select.parentElement].find(
    (each): each is HTMLElement =>
      each !== null &&
      !isWithin(root, each) &&
      each.matches('div, span, a, button') &&
      !whyNotRendered(each) &&
      selectDeep(each, 'label[for], :is(input, select, textarea)[name]').every((inner) => inner === select) &&
      (showsChoiceOf(select, each) ||
        (isMarkedAsTwin(select) && each === select.nextElementSibling && isOperable(each))),
  );
}

function isOperable(element: Element): boolean {
  const isPointer = getComputedStyle(element).cursor === 'pointer';
  return isPointer || element.matches('[tabindex], button') || textInputsIn(element).length > 0;
}

function showsChoiceOf(select: HTMLElement, widget: Element): boolean {
  const inputs = textInputsIn(widget);
  const shown = [wordsIn(widget, (each) => each === select), ...inputs.map(({ value }) => value)].join(' ');
  const chosen = Array.from((select as HTMLSelectElement).selectedOptions, ({ label }) => collapse(label));
  if (chosen.some(Boolean)) return chosen.every((label) => shown.includes(label));
  return widget.matches(COMBOBOXES) || inputs.some((input) => !labelOf(input));
}

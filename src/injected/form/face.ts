// What a person sees of a control, and clicks.
import { labelsOf, lineage } from '../dom';
import { boxOf, isVisible } from '../state';
import type { Parts } from './fields';
import { isClipped, isTucked } from './twins';

// How far above its text box a widget may draw its frame.
const MOST_LEVELS = 5;

/** The box that a combobox shows its value in. A text box without a border is only the place for the caret in it. */
export function faceOf({ controls, wrappers }: Parts): Element {
  const control = controls[0]!;
  if (!control.matches('input') || (hasBorder(control) && !isTucked(control))) return control;
  const near = wrappers.slice(0, MOST_LEVELS);
  const isFrame = (each: Element) => hasBorder(each) || getComputedStyle(each).cursor === 'text';
  const framed = near.find(hasBorder) ?? near.find(hasBackground);
  const isOneLine = (each: Element) => boxOf(each).height < 2 * Math.max(boxOf(control).height, 20);
  const isPlain = (each: Element) => isOneLine(each) && !each.matches('label') && !each.querySelector('label');
  const inner = near.find((each) => isFrame(each) && boxOf(each).width > boxOf(control).width);
  return framed ?? inner ?? near.findLast(isPlain) ?? control;
}

export function hasBorder(element: Element): boolean {
  const { borderBottomWidth, boxShadow } = getComputedStyle(element);
  return parseFloat(borderBottomWidth) > 0 || boxShadow !== 'none';
}

export function hasBackground(element: Element): boolean {
  return !/^(transparent|rgba\(.*, 0\))$/.test(getComputedStyle(element).backgroundColor);
}

/** Its label or its picture, where a check box or radio button is styled away. */
export function choiceFaceOf(control: Element): Element {
  const isSeen = isVisible(control) && boxOf(control).width > 2 && boxOf(control).right > 0 && !isClipped(control);
  if (isSeen) return control;
  const label = labelsOf(control).find(isVisible);
  const next = control.nextElementSibling;
  // A widget that listens on its own picture may undo a click that comes through a label outside it.
  const isPicture =
    next && !next.matches('label, a, button') && isVisible(next) && getComputedStyle(next).cursor === 'pointer';
  return control.matches('[role=switch]') && isPicture && !label?.contains(control) ? next : (label ?? control);
}

/** A widget may hide its native input in what it draws, such as a slider's thumb. */
export function thumbOf(control: Element): Element {
  return control.matches('input')
    ? (lineage(control)
        .slice(0, MOST_LEVELS)
        .find((each) => isVisible(each) && !isTucked(each)) ?? control)
    : control;
}

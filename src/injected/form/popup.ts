// The list that a combobox opens, and the options in it.
import { elementAt, focusedElement, lineage, selectDeep, shownParent } from '../dom';
import { boxOf, whyNotRendered } from '../state';
import { collapse } from '../text';
import { blocksIn, isDecoration, wordsIn } from './blocks';
import { faceOf } from './face';
import type { Parts } from './fields';
import { labelOf, optionLabel } from './labels';
import { isFloating, isWithin, popupsOf, textInputsIn } from './relations';

const OPTIONS = '[role=option], [role=treeitem], [role^=menuitem]';
// How far from a field its pop-up may be, and how small, in pixels.
const GAPS = [6, 16, 30];
const LEAST_HEIGHT = 16;
const LONGEST_FADE_MS = 1000;

export interface Offer {
  element: Element;
  label: string;
}

/** `undefined` if the widget does not say. */
export function isExpanded({ controls }: Parts): boolean | undefined {
  const states = [controls[0]!, ...textInputsIn(controls[0]!)].flatMap(
    (each) => each.getAttribute('aria-expanded') ?? [],
  );
  return states.length > 0 ? states.includes('true') : undefined;
}

/** What floats just below or above the field. */
export function layerBeside(face: Element): Element | undefined {
  const { left, width, top, bottom } = boxOf(face);
  const around = lineage(face);
  for (const y of GAPS.flatMap((gap) => [bottom + gap, top - gap])) {
    for (const x of [left + Math.min(20, width / 2), left + width / 2]) {
      const hit = elementAt(x, y);
      const layer = hit && lineage(hit).find((each) => !around.includes(each) && isLayer(each));
      if (layer) return layer;
    }
  }
  return undefined;
}

function isLayer(element: Element): boolean {
  const isControl = element.matches('label, input, select, textarea, button, svg');
  return !isControl && isFloating(element) && boxOf(element).height >= LEAST_HEIGHT;
}

export function listsOf(field: Parts): Element[] {
  const control = field.controls[0]!;
  const named = popupsOf(control).filter((each) => !whyNotRendered(each));
  if (named.length > 0) return named.map((list) => (isForScreenReaders(list) ? shownParent(list)! : list));
  if (popupsOf(control).length > 0) return [];
  // Nothing ties such a list to the field, so one that fades may be that of the field before.
  return unnamedLists(field).filter((list) => !lineage(list).some(isFading));
}

function isFading(element: Element): boolean {
  const ends = ({ playState, effect }: Animation) =>
    playState === 'running' && Number(effect?.getComputedTiming().endTime) < LONGEST_FADE_MS;
  return element.getAnimations().some(ends);
}

function unnamedLists(field: Parts): Element[] {
  const control = field.controls[0]!;
  const layer = layerBeside(faceOf(field));
  if (layer) return [layer];
  const label = labelOf(control) ?? '';
  const isOthers = (list: Element) => !lineage(list).some(isFloating) && (labelOf(list) ?? label) !== label;
  const lists = selectDeep(document, '[role=option]').map((option) => shownParent(option)!);
  return [...new Set(lists)].filter((list) => !whyNotRendered(list) && !isOthers(list) && !isInFace(list, control));
}

/** A virtual list may keep a listbox of no size, next to the options that it draws. */
function isForScreenReaders(list: Element): boolean {
  return list.matches('[role=listbox]:not(:last-child)') && list.clientWidth === 0 && list.clientHeight === 0;
}

/** Some widgets mark up the values that they show as a listbox too. */
function isInFace(list: Element, control: Element): boolean {
  return (
    isWithin(list, control) && boxOf(list).bottom <= boxOf(control).bottom && boxOf(list).top >= boxOf(control).top
  );
}

/** Where no option has its role, each block of text in the list counts as one. */
export function offersOf(field: Parts): Offer[] {
  return listsOf(field).flatMap((list) => {
    const options = selectDeep(list, OPTIONS).filter(
      (each) => isDrawn(each) && !isForScreenReaders(shownParent(each)!),
    );
    if (options.length > 0) return options.map((element) => ({ element, label: optionLabel(element) }));
    return blocksIn(list, (each) => isDecoration(each) || isForScreenReaders(each))
      .filter(({ element }) => isDrawn(element))
      .map(({ element, text }) => ({ element, label: text }));
  });
}

function isDrawn(element: Element): boolean {
  return !whyNotRendered(element) && boxOf(element).width > 0 && boxOf(element).height > 0;
}

export function offersNamed(offers: Offer[], label: string): Element[] {
  const wanted = collapse(label);
  const byLabel = offers.filter((offer) => offer.label === wanted);
  const found = byLabel.length > 0 ? byLabel : offers.filter(({ element }) => wordsIn(element) === wanted);
  return [...new Set(found.map(({ element }) => element))];
}

/** The text box that filters the options: the widget's own, or one in its pop-up. */
export function searchBoxOf(field: Parts): HTMLInputElement | undefined {
  const focused = focusedElement();
  const layers = listsOf(field).map((list) => lineage(list).find(isFloating) ?? list);
  const ofPopup = layers.filter((layer) => !isWithin(field.controls[0]!, layer)).flatMap(textInputsIn);
  const boxes = [...textInputsIn(field.controls[0]!), ...ofPopup].filter(
    (box) =>
      !box.matches('[readonly], :disabled, [inputmode=none]') && !field.twins.includes(box) && !whyNotRendered(box),
  );
  return boxes.find((box) => box === focused) ?? boxes[0];
}

// The elements of a screen that a test acts on or reads.
import { isStable } from '../../support/generated';
import { closest, controlOf, labelsOf, lineage, type Root, selectDeep } from '../dom';
import { isEditorInput } from '../editor/find';
import { isVisible, whyNotRendered } from '../state';
import { CONTROLS, editorAround, hasOwnCursor } from '../suggest/control';
import { TEST_ID } from '../test-id';
import { hasOwnText, NEVER_SHOWN, textOf } from '../text';

export const STATUSES = 'output, [role=status], [role=alert], [role=log], [aria-live=polite], [aria-live=assertive]';
const MOST_ELEMENTS = 20_000;
const LONGEST_TEXT = 200;

/** Those that a person can see, in the order of the page. An editor counts as one. */
export function controlsIn(root: Root): Element[] {
  const all = selectDeep(root, '*').slice(0, MOST_ELEMENTS);
  const editors = all.filter(isEditorInput).flatMap((input) => editorAround(input) ?? []);
  const marked = new Set(all.filter((each) => each.matches(CONTROLS)));
  const holders = new Set([...marked].filter(isVisible).flatMap((each) => lineage(each).slice(1)));
  return all.flatMap((element) => {
    if (editors.includes(element)) return isVisible(element) ? [element] : [];
    const around = lineage(element).slice(1);
    if (around.some((each) => editors.includes(each) || (each as HTMLElement).isContentEditable)) return [];
    if (marked.has(element)) return element.closest('select') && !element.matches('select') ? [] : faceOf(element);
    if (holders.has(element) || around.some((each) => marked.has(each)) || controlOf(element) !== element) return [];
    const isOffered = element.matches('[onclick], [draggable=true]') || hasOwnCursor(element);
    return isOffered && isVisible(element) ? [element] : [];
  });
}

/** A check box is often hidden behind its label, and a file field needs none. */
function faceOf(control: Element): Element[] {
  if (control.matches('[type=file]'))
    return isVisible(control) ||
      (control.parentElement !== document.body && !whyNotRendered(control.parentElement ?? control))
      ? [control]
      : [];
  if (isVisible(control)) return control.matches('[aria-hidden=true]:is(input, select)') ? [] : [control];
  return control.matches('[type=checkbox], [type=radio]') ? labelsOf(control).filter(isVisible).slice(0, 1) : [];
}

/** Statuses, also while they are empty or hidden, and the texts that the page has given a name. */
export function keyTextsIn(root: Root): Element[] {
  const isNamed = (each: Element) => isStable(each.getAttribute(TEST_ID) ?? each.getAttribute('id'));
  const isText = (each: Element) =>
    !each.querySelector(`${CONTROLS}, ${STATUSES}, div, p, table, ul, svg, img, iframe`) &&
    each.matches('p, span, div, pre, b, strong, em, small, dd, td, time, code, h2, h3, h4') &&
    (textOf(each) === ''
      ? !each.firstElementChild && !each.matches('div:not([data-testid]), span[class]')
      : isVisible(each));
  const heading = ['h1, [role=heading][aria-level="1"]', 'h2', 'h3']
    .map((selector) => selectDeep(root, selector).filter(isVisible))
    .find(({ length }) => length > 0)?.[0];
  return selectDeep(root, `${STATUSES}, [id], [${TEST_ID}], h1, h2, h3, [role=heading]`).filter((each) => {
    if (closest(each, `${CONTROLS}, label`) || editorAround(each) || whyNotRendered(each.parentElement ?? each))
      return false;
    // A live region without a role or a name only speaks to screen readers.
    if (each.matches(STATUSES)) return each.matches('[role], output') || (isNamed(each) && isVisible(each));
    return each === heading || (isNamed(each) && isText(each));
  });
}

/** Every text in a row or card, outside its controls. */
export function textsIn(item: Element): Element[] {
  const texts = selectDeep(item, '*').filter((each) => {
    if (NEVER_SHOWN.includes(each.localName) || !hasOwnText(each) || textOf(each).length > LONGEST_TEXT * 5)
      return false;
    const control = closest(each, `${CONTROLS}, label`);
    return (
      (!control || !item.contains(control) || control === item) && /[\p{L}\d]/u.test(textOf(each)) && isVisible(each)
    );
  });
  return texts.filter((each) => !texts.some((outer) => outer !== each && outer.contains(each)));
}

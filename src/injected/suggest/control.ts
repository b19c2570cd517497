// Which element a person means when they point at a part of it.
import { isStable } from '../../support/generated';
import { lineage, shownParent } from '../dom';
import { codeEditorOf } from '../editor/find';
import { namedClasses } from './classes';
import { isRepeated } from './items';

const ROLES =
  'button link tab option menuitem menuitemcheckbox menuitemradio checkbox switch radio combobox textbox searchbox slider spinbutton treeitem';
export const CONTROLS = [
  'a[href], button, input:not([type=hidden]), select, textarea, summary, [contenteditable=""], [contenteditable=true]',
  ...ROLES.split(' ').map((role) => `[role=${role}]`),
].join();

const LARGEST_ICON_PX = 64;
// An editor's lines lie this deep in it at most.
const EDITOR_DEPTH = 12;

/** The control, and not the icon or the `span` inside it. A mere text is itself. */
export function controlAt(element: Element): Element {
  const editor = editorAround(element);
  if (editor) return editor;
  const marked = lineage(element).find((each) => each.matches(`${CONTROLS}, label`));
  // A widget's list may be inside the widget in the markup, and outside it on the screen.
  if (marked && (marked.matches('a, button, select, label') || surrounds(marked, element))) return marked;
  const drawing = element.closest('svg');
  let control = drawing && drawing.getBoundingClientRect().width <= LARGEST_ICON_PX ? drawing : element;
  while (inheritsCursor(control) && !isItem(control)) control = shownParent(control)!;
  return control;
}

/** Whether the page offers this very element to the pointer, though its markup does not say so. */
export function hasOwnCursor(element: Element): boolean {
  return /^(pointer|move|grab)$/.test(getComputedStyle(element).cursor) && !inheritsCursor(element);
}

/** The element that stands for the code editor which this is in: one with an id, or else one that is named so. */
export function editorAround(element: Element): Element | undefined {
  const around = lineage(element).slice(0, EDITOR_DEPTH);
  const editor = around
    .map(codeEditorOf)
    .find((each) => each && [each.surface, each.input].some((part) => around.includes(part)));
  if (!editor) return undefined;
  const roots: Element[] = [];
  for (const each of lineage(editor.surface)) {
    if (codeEditorOf(each)?.input !== editor.input || each.matches('form, main, dialog')) break;
    roots.push(each);
  }
  return (
    roots.find((each) => isStable(each.getAttribute('id'))) ??
    roots.findLast((each) => /editor|code/i.test(namedClasses(each).join())) ??
    roots[0] ??
    editor.input
  );
}

function inheritsCursor(element: Element): boolean {
  const parent = shownParent(element);
  const { cursor } = getComputedStyle(element);
  if (!parent || parent === document.body || /^(auto|default|text)$/.test(cursor)) return false;
  return getComputedStyle(parent).cursor === cursor && surrounds(parent, element);
}

/** One of a list's entries, and not one of the words or icons in an entry. */
function isItem(element: Element): boolean {
  return isRepeated(element) && !element.matches('span, i, b, svg, img, path');
}

function surrounds(outer: Element, inner: Element): boolean {
  const [box, part] = [outer.getBoundingClientRect(), inner.getBoundingClientRect()];
  const [x, y] = [part.left + part.width / 2, part.top + part.height / 2];
  return outer === inner || (x >= box.left && x <= box.right && y >= box.top && y <= box.bottom);
}

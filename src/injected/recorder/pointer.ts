// Clicks and drags. A click is taken from the press and the release, since a page may replace the element between them.
import { controlOf } from '../dom';
import { codeEditorOf } from '../editor/find';
import type { Point } from '../protocol';
import { CONTROLS, controlAt } from '../suggest/control';
import { DragWatch, positionIn, surfaceOf } from './drags';
import { listen, type Tell } from './listen';
import { locate } from './locate';
import type { Located, Modifier } from './messages';

export interface Press {
  element: Element;
  located: Located;
  point: Point;
  position?: Point;
  drag: DragWatch;
  isSecond?: boolean;
}

const LEAST_DRAG_PX = 6;
// What is done to these is recorded when they change.
const CHANGING = 'select, option, input:is([type=checkbox], [type=radio], [type=file], [type=range], [type=color])';

/** `beforeUse` hears of the element first. Gives a function that tells the latest press. */
export function watchPointer(tell: Tell, beforeUse: (element: Element) => void): () => Press | undefined {
  let [press, earlier]: (Press | undefined)[] = [];
  let isDown = false;
  let dragged: Point | undefined;
  const pointOf = ({ clientX: x, clientY: y }: MouseEvent): Point => ({ x, y });

  listen('pointerdown', (target, event) => {
    const element = surfaceOf(controlAt(target));
    const point = pointOf(event);
    // On a scroll bar.
    isDown = !(
      target.clientWidth > 0 &&
      (event.offsetX > target.clientWidth || event.offsetY > target.clientHeight) &&
      target.scrollHeight + target.scrollWidth > target.clientHeight + target.clientWidth
    );
    beforeUse(element);
    const position = element.matches(CONTROLS) || codeEditorOf(element) ? undefined : positionIn(element, point);
    earlier = press;
    press = { element, located: locate(element, holdsText(element)), point, position, drag: new DragWatch(element) };
  });
  listen('mousedown', (_, { detail }) => {
    if (detail === 2 && press && earlier) press = { ...earlier, isSecond: true };
  });
  listen('pointerup', (_, event) => {
    if (!isDown || !press) return;
    isDown = false;
    const { element, located, point, position, isSecond } = press;
    if (Math.hypot(event.clientX - point.x, event.clientY - point.y) >= LEAST_DRAG_PX && !isSlip(element, event))
      return selectsText(element) ? undefined : tellDrag(press, pointOf(event), tell);
    if (event.button === 1) return tell({ type: 'unrecorded', what: 'a click with the middle button' }, located);
    if (event.button !== 0 || !isClickable(element)) return;
    tell({ type: isSecond ? 'doubleClick' : 'click', position, modifiers: modifiersOf(event) }, located);
  });
  listen('contextmenu', () => {
    if (press && isClickable(press.element)) tell({ type: 'rightClick', position: press.position }, press.located);
  });

  // In a native drag the pointer's events stop.
  listen('dragstart', () => (dragged = isDown ? press?.point : undefined));
  listen('dragover', (_, event) => (dragged &&= pointOf(event)));
  const endNative = (element: Element, event: DragEvent) => {
    if (dragged && press) tellDrag(press, event.type === 'drop' ? pointOf(event) : dragged, tell);
    else if (event.type === 'drop' && event.isTrusted)
      tell({ type: 'unrecorded', what: 'a drop from outside this page' }, locate(element));
    [dragged, isDown] = [undefined, false];
  };
  listen('drop', endNative);
  listen('dragend', endNative);
  return () => press;
}

function tellDrag({ located, position: from, drag }: Press, end: Point, tell: Tell): void {
  const destination = drag.destinationAt(end);
  if (!destination) return tell({ type: 'unrecorded', what: 'a drag that left this page or frame' }, located);
  tell({ type: 'drag', destination: locate(destination), from, to: positionIn(destination, end) }, located);
}

/** A hand moves a little as it clicks. */
function isSlip(element: Element, { clientX: x, clientY: y }: MouseEvent): boolean {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  return element.matches('a, button, label') && x >= left && x <= right && y >= top && y <= bottom;
}

function selectsText(element: Element): boolean {
  const selection = getSelection();
  const isSelected = selection?.isCollapsed === false && selection.containsNode(element, true);
  return holdsText(element) || element.matches('input, select, option') || isSelected;
}

function holdsText(element: Element): boolean {
  return (
    element.matches('textarea') || (element as HTMLElement).isContentEditable || codeEditorOf(element) !== undefined
  );
}

function isClickable(element: Element): boolean {
  return controlOf(element) === element && !element.matches(`${CHANGING}, html, :disabled`);
}

function modifiersOf({ altKey, ctrlKey, metaKey, shiftKey }: MouseEvent): Modifier[] | undefined {
  const held = [altKey && 'Alt', (ctrlKey || metaKey) && 'ControlOrMeta', shiftKey && 'Shift'].filter(Boolean);
  return held.length > 0 ? (held as Modifier[]) : undefined;
}

// Leaving a field, which is when many widgets take over what was entered.
import { elementAt, focusedElement, lineage } from '../dom';
import { withPageBuiltIns } from '../natives';
import type { Exit, Point } from '../protocol';
import { boxOf } from '../state';
import { faceOf } from './face';
import type { Parts } from './fields';
import { isExpanded, layerBeside } from './popup';
import { isFloating, isWithin } from './relations';

const SPREAD = [0.98, 0.02, 0.75, 0.5, 0.25];
const OPERABLE = 'a, button, label, summary, [onclick]';

/** Takes the focus away, unless a pop-up is open: then it says how a person would close that. */
export function leave(field: Parts, root: Element): Exit | undefined {
  const exit = hasOpenPopup(field) ? (blankSpot(field, root) ?? (isExpanded(field) ? 'Escape' : undefined)) : undefined;
  if (!exit) blur(field, root);
  return exit;
}

/** As a click on nothing does: the focus goes to a dialog or the like around the form, which may close without it. */
export function blur({ controls, wrappers }: Parts, root: Element): void {
  const focused = focusedElement() as HTMLElement | null;
  if (!focused || ![...controls, ...wrappers].some((each) => isWithin(focused, each))) return;
  const holder = lineage(root).find((each) => each.matches('[tabindex], dialog')) as HTMLElement | undefined;
  withPageBuiltIns(() => {
    holder?.focus({ preventScroll: true });
    if (focusedElement() === focused) focused.blur();
  });
}

function hasOpenPopup(field: Parts): boolean {
  const control = field.controls[0]!;
  if (!/^(text|number|combobox|select)$/.test(field.kind) || control.matches('select')) return false;
  return isExpanded(field) ?? layerBeside(faceOf(field)) !== undefined;
}

/** A place where a click hits nothing but a container of the field, and stays in the dialog that the form may be in. */
function blankSpot(field: Parts, root: Element): Exit | undefined {
  const around = lineage(field.controls[0]!);
  const start = around.includes(root) ? around.indexOf(root) : around.length;
  for (let level = start; level < around.length; level++) {
    const host = around[level]!;
    if (host.matches(OPERABLE) || getComputedStyle(host).cursor === 'pointer') break;
    const point = pointsIn(host).find(({ x, y }) => elementAt(x, y) === host);
    if (point) return { level, position: { x: point.x - boxOf(host).x, y: point.y - boxOf(host).y } };
    if (isFloating(host) || host.matches('dialog, [role=dialog]')) break;
  }
  return undefined;
}

function pointsIn(element: Element): Point[] {
  const box = boxOf(element);
  const [left, top] = [Math.max(box.left, 0), Math.max(box.top, 0)];
  const width = Math.min(box.left + element.clientWidth, innerWidth) - left;
  const height = Math.min(box.top + element.clientHeight, innerHeight) - top;
  return SPREAD.flatMap((across) =>
    SPREAD.map((down) => ({ x: Math.floor(left + width * across), y: Math.floor(top + height * down) })),
  );
}

// Finds a point at which the pointer really is on an element, scrolling if it must.
import { startTag } from './describe';
import { closest, elementAt, labelsOf, lineage } from './dom';
import { scrollInHoverMenu } from './hover-menu';
import { imageOf } from './image-map';
import { seenBoxes } from './layout/boxes';
import { pointsIn, pointsOnStrokes } from './layout/points';
import { around, isOnScreen, union } from './layout/region';
import { scrollToShow } from './layout/scroll';
import type { Point } from './protocol';
import { boxOf } from './state';

/** `approach`: the pointer must go there first, and the element can be aimed at afterwards. */
export type Aim = { point: Point; scrolled: boolean } | { problem: string; approach?: Point };

const SPREAD = [0.5, 0.15, 0.85];
const ROLES = ['button', 'link', 'tab', 'option', 'treeitem', 'checkbox', 'radio', 'switch'];
const CLICKABLE = `button, a, label, summary, [role^=menuitem], ${ROLES.map((role) => `[role=${role}]`).join()}`;
const OUTSIDE = 'it is outside the viewport, and scrolling does not reach it';

let isForced = false;

/** For the length of one look. */
export function setForced(force: boolean): void {
  isForced = force;
}

/** The elements on which input counts as input on `element`. */
export function standIns(element: Element): Element[] {
  // An icon in a button often lets the pointer through to the button.
  const passesOn = getComputedStyle(element).pointerEvents === 'none' ? closest(element, CLICKABLE) : undefined;
  return [element, ...labelsOf(element), ...(passesOn ? [passesOn] : [])];
}

export interface AimOptions {
  /** Gives the one point that will do. Without it, the middle is best and any free part will do. */
  exact?: () => Point;
  allowCover?: boolean;
  /** Whether this cover may lie over the element. */
  seesThrough?: (cover: Element, element: Element) => boolean;
  /** The pointer is what will act, so a scroll must not take a menu from under it. */
  keepsHover?: boolean;
}

export function aimAt(element: Element, options: AimOptions = {}): Aim {
  const aim = aimInLayout(element, options);
  if ('problem' in aim || isOnScreen(aim.point)) return aim;
  // Drivers refuse a point outside what a phone shows of a wider page, and only this call slides that part along.
  element.scrollIntoView({ block: 'nearest', inline: 'nearest', behavior: 'instant' });
  return aimInLayout(element, options);
}

function aimInLayout(element: Element, options: AimOptions): Aim {
  const { exact, keepsHover = false } = options;
  const allowCover = isForced || options.allowCover;
  // Firefox's hit test stops at an area's image, though its events do not.
  const image = imageOf(element);
  const accepted = standIns(element);
  let cover: Element | undefined;
  const isFree = (point: Point): boolean => {
    const hit = elementAt(point.x, point.y);
    if (!hit) return false;
    if (hit === image || lineage(hit).some((each) => accepted.includes(each))) return true;
    if (options.seesThrough?.(hit, element)) return true;
    cover ??= hit;
    return false;
  };
  const best = () => (exact ? [exact()] : [...pointsIn(element, [0.5]), ...pointsOnStrokes(element)]);

  const inPlace = best().find(isFree) ?? (allowCover ? best().find(({ x, y }) => elementAt(x, y)) : undefined);
  if (inPlace) return { point: inPlace, scrolled: false };

  const target = () => {
    const seen = exact || image ? [] : seenBoxes(element, 'reachable');
    return exact ? around(exact()) : seen.length > 0 ? union(seen) : boxOf(element);
  };
  const before = boxOf(element);
  const inMenu = keepsHover ? scrollInHoverMenu(element, target) : undefined;
  if (inMenu?.approach) return { problem: OUTSIDE, approach: inMenu.approach };
  for (const points of exact ? [best] : [best, () => pointsIn(element, SPREAD)]) {
    for (const alignment of [...(inMenu ? ['nearest' as const] : []), 0.5, 1, 0, 0.5]) {
      scrollToShow(image ?? element, target, alignment);
      cover = undefined;
      const point = points().find(isFree) ?? (allowCover && cover ? points()[0] : undefined);
      const after = boxOf(element);
      if (point) return { point, scrolled: after.x !== before.x || after.y !== before.y };
    }
  }
  return { problem: cover ? coverProblem(element, cover) : OUTSIDE };
}

function coverProblem(element: Element, cover: Element): string {
  if (getComputedStyle(element).pointerEvents === 'none') return 'it ignores the pointer (pointer-events: none)';
  if (closest(element, '[inert]')) return 'it is inert';
  const own = lineage(element);
  if (own.includes(cover)) return `it is cut off or covered by its ancestor ${startTag(cover)}`;
  // The tester knows the overlay by its outermost element, not by the paragraph that happens to be there.
  const overlay = lineage(cover)
    .filter((each) => !own.includes(each))
    .at(-1)!;
  return `it is covered by ${startTag(cover)}${overlay === cover ? '' : ` in ${startTag(overlay)}`}`;
}

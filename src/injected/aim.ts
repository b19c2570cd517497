// Finds a point at which the pointer really is on an element, scrolling if it must.
import { startTag } from './describe';
import { closest, elementAt, labelsOf, lineage } from './dom';
import { imageOf } from './image-map';
import type { Point } from './protocol';
import { boxesOf, boxOf } from './state';

export type Aim = { point: Point; scrolled: boolean } | { problem: string };

const SPREAD = [0.5, 0.15, 0.85];

/** The elements on which input counts as input on `element`. */
export function standIns(element: Element): Element[] {
  // An icon in a button often lets the pointer through to the button.
  const passesOn =
    getComputedStyle(element).pointerEvents === 'none' ? closest(element, 'button, a, [role=button]') : undefined;
  return [element, ...labelsOf(element), ...(passesOn ? [passesOn] : [])];
}

/** `exact` gives the one point that will do; without it, the middle is best and any free part will do. */
export function aimAt(element: Element, exact?: () => Point, allowCover = false): Aim {
  // Firefox's hit test stops at an area's image, though its events do not.
  const image = imageOf(element);
  const accepted = standIns(element);
  let cover: Element | undefined;
  const isFree = (point: Point): boolean => {
    const hit = elementAt(point.x, point.y);
    if (!hit) return false;
    if (hit === image || lineage(hit).some((each) => accepted.includes(each))) return true;
    cover ??= hit;
    return false;
  };
  const best = () => (exact ? [exact()] : pointsIn(element, [0.5]));

  const inPlace = best().find(isFree) ?? (allowCover ? best().find(({ x, y }) => elementAt(x, y)) : undefined);
  if (inPlace) return { point: inPlace, scrolled: false };

  const before = boxOf(element);
  for (const points of exact ? [best] : [best, () => pointsIn(element, SPREAD)]) {
    for (const place of ['center', 'end', 'start', 'center'] as const) {
      (image ?? element).scrollIntoView({ block: place, inline: place, behavior: 'instant' });
      cover = undefined;
      const point = points().find(isFree) ?? (allowCover && cover ? points()[0] : undefined);
      const after = boxOf(element);
      if (point) return { point, scrolled: after.x !== before.x || after.y !== before.y };
    }
  }
  return {
    problem: cover ? coverProblem(element, cover) : 'it is outside the viewport, and scrolling does not reach it',
  };
}

function pointsIn(element: Element, fractions: number[]): Point[] {
  return boxesOf(element).flatMap((box) => {
    const [left, top] = [Math.max(box.left, 0), Math.max(box.top, 0)];
    const [width, height] = [Math.min(box.right, innerWidth) - left, Math.min(box.bottom, innerHeight) - top];
    if (width <= 0 || height <= 0) return [];
    // Whole pixels, because some drivers drop the fraction.
    return fractions.flatMap((down) =>
      fractions.map((across) => ({ x: Math.floor(left + width * across), y: Math.floor(top + height * down) })),
    );
  });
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

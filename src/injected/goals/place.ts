import { seenBoxes } from '../layout/boxes';
import { outOfFrame } from '../layout/frame-transform';
import { hasArea, intersection, type Region, union, viewport } from '../layout/region';
import { scrollToShow } from '../layout/scroll';
import type { Box, PlaceGoal } from '../protocol';
import { boxOf, isVisible, whyNotRendered } from '../state';
import { notYet, type Progress, reached, unusable } from './look';

export function place(element: Element, { what, inner }: PlaceGoal): Progress {
  const region = () => (inner ? regionOutOfFrame(element, inner) : boxOf(element));
  if (what === 'whole') return unusable(element, false) ?? reached(toBox(region()));
  if (what === 'seen') {
    const parts = isVisible(element) ? seenBoxes(element, 'now') : [];
    const seen = parts
      .map((part) => intersection(inner ? intersection(part, region()) : part, viewport()))
      .filter(hasArea);
    return reached(seen.length > 0 ? toBox(union(seen)) : undefined);
  }
  // What loads or fades in once it is scrolled to has no size or no opacity yet.
  const hidden = whyNotRendered(element);
  if (hidden) return notYet(`it is hidden (${hidden})`);
  scrollToShow(element, region, 'nearest');
  const { left, top, right, bottom } = intersection(region(), viewport());
  const isCutOff = hasArea(boxOf(element)) && seenBoxes(element, 'now').length === 0;
  if (left > right + 1 || top > bottom + 1 || isCutOff) return notYet('scrolling does not reach it');
  return reached(toBox(region()));
}

export function regionOutOfFrame(frame: Element, { x, y, width, height }: Box): Region {
  const corners = [x, x + width].flatMap((across) =>
    [y, y + height].map((down) => outOfFrame(frame, { x: across, y: down })),
  );
  const [xs, ys] = [corners.map((corner) => corner.x), corners.map((corner) => corner.y)];
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

export function toBox({ left, top, right, bottom }: Region): Box {
  return { x: left, y: top, width: right - left, height: bottom - top };
}

// Points at which the pointer may be on an element, the best first.
import { imageOf } from '../image-map';
import type { Point } from '../protocol';
import { boxOf, isVisible } from '../state';
import { isShape, seenBoxes } from './boxes';
import { hasArea, intersection, viewport } from './region';

const ALONG_STROKE = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9, 0.45, 0.55, 0.35, 0.65, 0.25, 0.75];

export function pointsIn(element: Element, fractions: number[]): Point[] {
  const boxes = imageOf(element)
    ? [intersection(boxOf(element), viewport())].filter(hasArea)
    : seenBoxes(element, 'now');
  // Whole pixels, because some drivers drop the fraction.
  return boxes.flatMap(({ left, top, right, bottom }) =>
    fractions.flatMap((down) =>
      fractions.map((across) => ({
        x: Math.floor(left + (right - left) * across),
        y: Math.floor(top + (bottom - top) * down),
      })),
    ),
  );
}

/** The middle of a bent line's box is seldom on the line. */
export function pointsOnStrokes(element: Element): Point[] {
  if (!(element as SVGElement).ownerSVGElement) return [];
  const shapes = [element, ...element.querySelectorAll('*')].filter(isShape).filter(isVisible).slice(0, 10);
  return shapes.flatMap((shape) => {
    const [length, { a, b, c, d, e, f }] = [shape.getTotalLength(), shape.getScreenCTM()!];
    return ALONG_STROKE.map((part) => {
      const { x, y } = shape.getPointAtLength(length * part);
      return { x: Math.round(a * x + c * y + e), y: Math.round(b * x + d * y + f) };
    });
  });
}

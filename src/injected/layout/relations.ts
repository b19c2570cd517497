// Where one element is drawn in relation to another.
import type { Relation } from '../protocol';
import { outerBox } from './boxes';

const NEAR_PX = 50;
// Neighbours that touch may overlap by a rounding error.
const SLACK_PX = 0.5;

type Test = (box: DOMRect, anchor: DOMRect) => boolean;

const above: Test = (box, anchor) => box.bottom <= anchor.top + SLACK_PX;
const left: Test = (box, anchor) => box.right <= anchor.left + SLACK_PX;
const inColumn: Test = (box, anchor) => !left(box, anchor) && !left(anchor, box);
const inRow: Test = (box, anchor) => !above(box, anchor) && !above(anchor, box);

const TESTS: Record<Relation['kind'], Test> = {
  above,
  below: (box, anchor) => above(anchor, box),
  left,
  right: (box, anchor) => left(anchor, box),
  straightAbove: (box, anchor) => inColumn(box, anchor) && above(box, anchor),
  straightBelow: (box, anchor) => inColumn(box, anchor) && above(anchor, box),
  straightLeft: (box, anchor) => inRow(box, anchor) && left(box, anchor),
  straightRight: (box, anchor) => inRow(box, anchor) && left(anchor, box),
  near: (box, anchor) =>
    Math.max(anchor.left - box.right, box.left - anchor.right, anchor.top - box.bottom, box.top - anchor.bottom) <=
    NEAR_PX,
};

/** The nearest comes first. What is not drawn is nowhere. */
export function relatedTo(anchor: Element, kind: Relation['kind'], elements: Element[]): Element[] {
  const isDrawn = ({ width, height }: DOMRect) => width > 0 || height > 0;
  const from = outerBox(anchor);
  const distance = ({ left, right, top, bottom }: DOMRect) =>
    Math.hypot(left + right - from.left - from.right, top + bottom - from.top - from.bottom);
  return elements
    .map((element) => ({ element, box: outerBox(element) }))
    .filter(({ element, box }) => element !== anchor && isDrawn(from) && isDrawn(box) && TESTS[kind](box, from))
    .sort((a, b) => distance(a.box) - distance(b.box))
    .map(({ element }) => element);
}

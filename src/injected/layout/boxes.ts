// The boxes that an element draws.
import { ELEMENT_NODE, shownChildren, TEXT_NODE } from '../dom';
import { boxOfArea } from '../image-map';
import { clipInside, clipOf, clipOfChild, type Reach } from './clipping';
import { EVERYWHERE, hasArea, intersection, type Region, union } from './region';

/** One for each line of an inline element. None if it has no size. */
export function ownBoxes(element: Element): DOMRect[] {
  const area = boxOfArea(element);
  return (area ? [area] : Array.from(element.getClientRects(), (box) => withStroke(element, box))).filter(hasArea);
}

/** Some engines leave the stroke out of a shape's box, which is then flat for a straight line. */
function withStroke(element: Element, box: DOMRect): DOMRect {
  if (hasArea(box) || !isShape(element)) return box;
  const { stroke, strokeWidth } = getComputedStyle(element);
  const { a = 1, b = 0 } = element.getScreenCTM() ?? {};
  const width = stroke === 'none' || box.width + box.height === 0 ? 0 : parseFloat(strokeWidth) * Math.hypot(a, b);
  return new DOMRect(box.x - width / 2, box.y - width / 2, box.width + width, box.height + width);
}

export function isShape(element: Element): element is SVGGeometryElement {
  return 'getPointAtLength' in element;
}

export function textBoxes(text: Node): DOMRect[] {
  const range = document.createRange();
  range.selectNodeContents(text);
  return Array.from(range.getClientRects());
}

export function isTransparent({ opacity, filter, display }: CSSStyleDeclaration): boolean {
  return display !== 'contents' && (opacity === '0' || filter.includes('opacity(0)'));
}

/**
 * The parts of the element that can be seen. One that shows no box of its own, such as a wrapper around a fixed
 * dialog, is seen through its content. Without a `reach`, nothing counts as cut off.
 */
export function seenBoxes(element: Element, reach?: Reach): Region[] {
  const style = getComputedStyle(element);
  return boxesIn(element, style, reach ? clipOf(element, reach, style) : EVERYWHERE, reach);
}

function boxesIn(element: Element, style: CSSStyleDeclaration, clip: Region, reach?: Reach): Region[] {
  const cut = (boxes: Region[], by: Region) =>
    style.visibility === 'visible' ? boxes.map((box) => intersection(box, by)).filter(hasArea) : [];
  const own = cut(ownBoxes(element), clip);
  if (own.length > 0) return own;
  const inner = reach ? clipInside(element, style, clip, reach) : clip;
  if (style.contentVisibility === 'hidden') return [];
  return Array.from(shownChildren(element)).flatMap((node) => {
    if (node.nodeType === TEXT_NODE) return node.nodeValue!.trim() ? cut(textBoxes(node), inner) : [];
    if (node.nodeType !== ELEMENT_NODE) return [];
    const child = node as Element;
    const its = getComputedStyle(child);
    if (its.display === 'none' || isTransparent(its) || isMasked(its)) return [];
    return boxesIn(child, its, reach ? clipOfChild(child, its, inner, reach) : clip, reach);
  });
}

/** By a `clip` or `clip-path` that leaves nothing. */
export function isMasked(style: CSSStyleDeclaration): boolean {
  if (/^(inset\((50|100)%\)|circle\(0(px|%)?[ )])/.test(style.clipPath)) return true;
  const sides = /^(absolute|fixed)$/.test(style.position) && /^rect\((.*)\)$/.exec(style.getPropertyValue('clip'));
  if (!sides) return false;
  const [top, right, bottom, left] = sides[1]!.split(/[, ]+/).map(parseFloat) as [number, number, number, number];
  return bottom <= top || right <= left;
}

/** Around all that the element draws. */
export function outerBox(element: Element): DOMRect {
  const own = boxOfArea(element) ?? element.getBoundingClientRect();
  const seen = hasArea(own) ? [] : seenBoxes(element);
  if (seen.length === 0) return own;
  const { left, top, right, bottom } = union(seen);
  return new DOMRect(left, top, right - left, bottom - top);
}

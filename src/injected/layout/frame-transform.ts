// From a frame's viewport to that of the document which holds it.
import { lineage } from '../dom';
import type { Point } from '../protocol';

/** Goes through borders, padding, zoom and transforms, also in perspective. */
export function outOfFrame(frame: Element, point: Point): Point {
  const { paddingLeft, paddingTop } = getComputedStyle(frame);
  const { offsetWidth: width, offsetHeight: height } = frame as HTMLElement;
  const drawn = project(frame, {
    x: point.x + frame.clientLeft + parseFloat(paddingLeft),
    y: point.y + frame.clientTop + parseFloat(paddingTop),
  });
  // The shape is right, and the frame's real box says where it is.
  const corners = [0, width].flatMap((x) => [0, height].map((y) => project(frame, { x, y })));
  const box = frame.getBoundingClientRect();
  return {
    x: Math.round(box.left + drawn.x - Math.min(...corners.map(({ x }) => x))),
    y: Math.round(box.top + drawn.y - Math.min(...corners.map(({ y }) => y))),
  };
}

/** `point` is from the frame's top left corner. The result is right but for a shift. */
function project(frame: Element, point: Point): Point {
  const start = layoutPosition(frame);
  let at = new DOMPoint(start.x + point.x, start.y + point.y);
  for (const each of lineage(frame)) {
    const style = getComputedStyle(each);
    if (style.display === 'contents') continue;
    if (each !== frame) {
      at = at.matrixTransform(new DOMMatrix().translate(-each.scrollLeft, -each.scrollTop));
      if (style.perspective !== 'none')
        at = at.matrixTransform(about(each, style.perspectiveOrigin, `perspective(${style.perspective})`));
      if (style.transformStyle !== 'preserve-3d') at = new DOMPoint(at.x / at.w, at.y / at.w);
    }
    const transform = transformOf(style);
    if (transform) at = at.matrixTransform(about(each, style.transformOrigin, transform));
  }
  return { x: at.x / at.w, y: at.y / at.w };
}

function about(element: Element, origin: string, transform: string): DOMMatrix {
  const [across = 0, down = 0, z = 0] = origin.split(' ').map(parseFloat);
  const corner = layoutPosition(element);
  const [x, y] = [corner.x + across, corner.y + down];
  return new DOMMatrix().translate(x, y, z).multiply(new DOMMatrix(transform)).translate(-x, -y, -z);
}

/** As if nothing were transformed or scrolled. */
function layoutPosition(element: Element): Point {
  const { offsetLeft = 0, offsetTop = 0, offsetParent: parent } = element as HTMLElement;
  const outer = parent ? layoutPosition(parent) : { x: 0, y: 0 };
  return { x: outer.x + (parent?.clientLeft ?? 0) + offsetLeft, y: outer.y + (parent?.clientTop ?? 0) + offsetTop };
}

function transformOf({ zoom, translate, rotate, scale, transform }: CSSStyleDeclaration): string {
  const partsOf = (value: string) => (value && value !== 'none' ? value.split(' ') : []);
  const [shift, turn, size] = [partsOf(translate), partsOf(rotate), partsOf(scale)];
  const rotation = ['', `rotate(${turn[0]})`, `rotate${turn[0]}(${turn[1]})`, '', `rotate3d(${turn.join()})`];
  return [
    Number(zoom) && Number(zoom) !== 1 ? `scale(${zoom})` : '',
    shift.length > 0 && !translate.includes('%') ? `translate3d(${[...shift, '0px', '0px'].slice(0, 3).join()})` : '',
    rotation[turn.length],
    size.length > 0 ? `scale(${size.slice(0, 2).join()})` : '',
    transform === 'none' ? '' : transform,
  ]
    .join(' ')
    .trim();
}

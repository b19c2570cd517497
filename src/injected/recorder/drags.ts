// Where a drag has ended, as the page was before it began.
import { lineage, selectDeep } from '../dom';
import type { Point } from '../protocol';
import { controlAt } from '../suggest/control';
import { kindOf } from '../suggest/items';
import { OWN_TAG } from './picker';

const LARGE_PX = 150;
const MOST_ALIKE = 300;

export class DragWatch {
  /** A list makes room as an entry is dragged, so at the drop another is under the pointer than was meant. */
  readonly #alike: [Element, DOMRect][];
  /** What follows the pointer is made during the drag. */
  readonly #earlier = new Set(selectDeep(document, '*'));

  constructor(private readonly source: Element) {
    const kind = kindOf(source);
    const alike = Array.from(document.getElementsByTagName(source.localName)).filter(
      (each) => each !== source && !/^(div|span) {2}$/.test(kind) && kindOf(each) === kind,
    );
    this.#alike = alike.slice(0, MOST_ALIKE).map((each) => [each, each.getBoundingClientRect()]);
  }

  /** Nothing if the point is outside this document. */
  destinationAt({ x, y }: Point): Element | undefined {
    const holds = ({ left, top, right, bottom }: DOMRect) => x >= left && x <= right && y >= top && y <= bottom;
    const [alike] = this.#alike.find(([each, box]) => each.isConnected && holds(box)) ?? [];
    if (alike) return alike;
    const travels = (each: Element) => lineage(each).some((one) => one === this.source || one === this.#carrier());
    const hit = document
      .elementsFromPoint(x, y)
      .find((each) => this.#earlier.has(each) && !travels(each) && !each.matches(`${OWN_TAG}, html`));
    return hit && !hit.matches('iframe, frame') ? surfaceOf(controlAt(hit)) : undefined;
  }

  /** A shape is dragged with the group that it is in. */
  #carrier(): Element | null {
    return this.source.closest('svg g');
  }
}

/** The shapes that fill a large drawing, such as its grid, are no better a name for it than the element around it. */
export function surfaceOf(element: Element): Element {
  const drawing = element.closest('svg');
  const isBackdrop = drawing?.parentElement && (isLarge(element) || element.matches('line'));
  return isBackdrop ? drawing.parentElement : element;
}

/** Where in it the point is, if it is so large that this matters. */
export function positionIn(element: Element, { x, y }: Point): Point | undefined {
  const { left, top } = element.getBoundingClientRect();
  return isLarge(element) || element.matches('canvas')
    ? { x: Math.round(x - left), y: Math.round(y - top) }
    : undefined;
}

function isLarge(element: Element): boolean {
  const { width, height } = element.getBoundingClientRect();
  return Math.min(width, height) > LARGE_PX;
}

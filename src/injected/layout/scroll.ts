// Scrolls as a person can. `scrollIntoView` also moves panels whose overflow is hidden, and knows only whole boxes.
import { containerOf, overflowOf, paddingBox } from './clipping';
import { hasArea, intersection, type Region, viewport } from './region';

/** Where in a scroller the target is to end up: 0 at the start, 1 at the end, or `nearest` to move it least. */
export type Alignment = number | 'nearest';

/** `target` gives a part of the element, where it is now. */
export function scrollToShow(element: Element, target: () => Region, alignment: Alignment, only?: 'down'): void {
  const passed: Element[] = [];
  const shown = () => {
    const inside = passed.reduce((region, each) => intersection(region, paddingBox(each)), target());
    return hasArea(inside) ? inside : target();
  };
  let outermost = element;
  for (let at = containerOf(element); at; at = containerOf(at)) {
    outermost = at;
    const overflow = overflowOf(at);
    if (!overflow?.includes('scroll')) continue;
    const { left, top } = distance(shown(), paddingBox(at), alignment);
    const scale = at.getBoundingClientRect().width / (at as HTMLElement).offsetWidth || 1;
    at.scrollBy({
      left: overflow[0] === 'scroll' && !only ? left / scale : 0,
      top: overflow[1] === 'scroll' ? top / scale : 0,
      behavior: 'instant',
    });
    passed.push(at);
  }
  if (getComputedStyle(outermost).position === 'fixed') return;
  const { left, top } = distance(shown(), viewport(), alignment);
  window.scrollBy({ left: only ? 0 : left, top, behavior: 'instant' });
}

function distance(target: Region, port: Region, alignment: Alignment): { left: number; top: number } {
  const along = (start: 'left' | 'top', end: 'right' | 'bottom') => {
    const [toStart, toEnd] = [target[start] - port[start], target[end] - port[end]];
    if (alignment !== 'nearest') return toStart + (toEnd - toStart) * alignment;
    if (toStart * toEnd <= 0) return 0;
    return Math.abs(toStart) < Math.abs(toEnd) ? toStart : toEnd;
  };
  return { left: along('left', 'right'), top: along('top', 'bottom') };
}

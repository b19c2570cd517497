// What a picture shows of an element.
import { elementAt, lineage } from '../dom';
import { outerBox } from './boxes';
import { clipByPanels } from './clipping';
import { EVERYWHERE, hasArea, intersection, type Region, viewport } from './region';

const SAMPLES = 12;

/** Without what panels cut off, and without what an opaque element hides, such as a toast or a dialog. */
export function shownParts(element: Element): Region[] {
  const box = intersection(outerBox(element), clipNow(element));
  let parts = [box].filter(hasArea);
  for (const cover of opaqueCovers(element, intersection(box, viewport()))) {
    // Its round corners let the element show.
    const inset = Math.ceil((parseFloat(getComputedStyle(cover).borderTopLeftRadius) || 0) * 0.3) + 1;
    const { left, top, right, bottom } = intersection(outerBox(cover), clipNow(cover));
    const hole = { left: left + inset, top: top + inset, right: right - inset, bottom: bottom - inset };
    parts = parts.flatMap((part) => without(part, hole));
  }
  return parts;
}

/** Whether a part of it is out of sight until its panel or frame is scrolled. */
export function needsScrolling(element: Element): boolean {
  const reachable = intersection(outerBox(element), clipByPanels(element, 'reachable'));
  const seen = intersection(reachable, clipNow(element));
  const lost = (from: 'left' | 'top', to: 'right' | 'bottom') =>
    reachable[to] - reachable[from] - (seen[to] - seen[from]);
  return lost('left', 'right') > 1 || lost('top', 'bottom') > 1;
}

/** A picture can reach past the window, but not past a frame. */
function clipNow(element: Element): Region {
  return intersection(clipByPanels(element, 'now'), window === window.top ? EVERYWHERE : viewport());
}

function opaqueCovers(element: Element, { left, top, right, bottom }: Region): Set<Element> {
  const covers = new Set<Element>();
  const own = lineage(element);
  // A hit test passes through such an element, to what is under it.
  if (left >= right || top >= bottom || getComputedStyle(element).pointerEvents === 'none') return covers;
  const at = (from: number, to: number, step: number) => from + ((to - from) * (step + 0.5)) / SAMPLES;
  for (let sample = 0; sample < SAMPLES ** 2; sample++) {
    const [x, y] = [at(left, right, sample % SAMPLES), at(top, bottom, Math.floor(sample / SAMPLES))];
    const hit = elementAt(x, y);
    const above = hit ? lineage(hit) : [];
    if (above.includes(element) || !(element.getRootNode() as Document).elementsFromPoint(x, y).includes(element))
      continue;
    const foreign = above.filter((each) => !own.includes(each));
    if (foreign.some((each) => getComputedStyle(each).opacity !== '1')) continue;
    const opaque = foreign.findLast((each) =>
      /^rgb\(|^(?!rgba)\w+\([^/]*$/.test(getComputedStyle(each).backgroundColor),
    );
    if (opaque) covers.add(opaque);
  }
  return covers;
}

function without(part: Region, hole: Region): Region[] {
  const cut = intersection(part, hole);
  if (!hasArea(cut)) return [part];
  return [
    { ...part, bottom: cut.top },
    { ...part, top: cut.bottom },
    { ...cut, left: part.left, right: cut.left },
    { ...cut, left: cut.right, right: part.right },
  ].filter(hasArea);
}

// A menu that opens under the pointer shuts when a scroll takes it away. So do as a person does: move into the menu,
// and then scroll the item to the pointer.
import { elementAt, lineage } from './dom';
import { around, type Region } from './layout/region';
import { scrollToShow } from './layout/scroll';
import type { Point } from './protocol';

const STEP_PX = 8;

/** Gives `undefined` if the element is in no such menu, and `approach` if the pointer must move before the scroll. */
export function scrollInHoverMenu(element: Element, target: () => Region): { approach?: Point } | undefined {
  const all = lineage(element);
  const opener = all.find((each) => each.matches(':hover'));
  if (!opener || opener === document.body || opener === document.documentElement) return undefined;
  if (!all.some((each) => getComputedStyle(each).position === 'absolute' && !fillsWindow(each))) return undefined;

  const { left, top, right, bottom } = target();
  const [x, middle] = [Math.floor((left + right) / 2), (top + bottom) / 2];
  if (middle >= 0 && middle < innerHeight) return undefined;
  const step = middle < 0 ? STEP_PX : -STEP_PX;
  for (let y = middle < 0 ? STEP_PX : innerHeight - STEP_PX; y > 0 && y < innerHeight; y += step) {
    const hit = elementAt(x, y);
    if (!hit || !lineage(hit).includes(opener)) continue;
    if (!hit.matches(':hover')) return { approach: { x, y } };
    scrollToShow(element, () => around({ x, y: (target().top + target().bottom) / 2 }), y / innerHeight, 'down');
    return {};
  }
  return undefined;
}

/** Such an element is an application's frame, and no menu. */
function fillsWindow(element: Element): boolean {
  const { width, height } = element.getBoundingClientRect();
  return width > innerWidth / 2 && height > innerHeight * 0.8;
}

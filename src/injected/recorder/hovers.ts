// A hover is recorded only if it has revealed what the person then uses.
import { lineage, selectDeep, shownParent } from '../dom';
import { CONTROLS, controlAt } from '../suggest/control';
import { isRepeated } from '../suggest/items';
import { listen } from './listen';

const LOOK_MS = 100;
// A menu may open this long after the pointer has come.
const LONGEST_DELAY_MS = 1500;
const NEAR_PX = 40;
const NEAR_LEVELS = 3;
const MOST_ELEMENTS = 20_000;

/** Gives a function that tells, once, what must be hovered to see an element, outermost first. */
export function watchHovers(): (element: Element) => Element[] {
  const revealers = new WeakMap<Element, Element>();
  let shown = shownElements();
  let pointed: Element | undefined;
  /** What the pointer has moved to, if nothing was pressed since. */
  let cause: { element: Element; at: number } | undefined;

  const look = (entered?: Element) => {
    const [before, now] = [shown, shownElements()];
    shown = now;
    const earlier = cause && performance.now() - cause.at < LONGEST_DELAY_MS ? cause.element : undefined;
    for (const element of now) {
      const parent = shownParent(element);
      if (before.has(element) || (parent && now.has(parent) && !before.has(parent))) continue;
      // CSS has answered this move already. But what the pointer is in now was there before it came.
      const revealer = entered && !lineage(entered).includes(element) ? entered : earlier;
      if (revealer && isNear(revealer, element)) revealers.set(element, revealer);
      else revealers.delete(element);
    }
  };
  setInterval(look, LOOK_MS);
  listen('pointermove', (element, { buttons }) => {
    if (element === pointed || buttons !== 0) return;
    const [left, entered] = [pointed && controlAt(pointed), controlAt(element)];
    pointed = element;
    if (left === entered) return;
    look(entered);
    cause = { element: entered, at: performance.now() };
  });
  for (const type of ['pointerdown', 'keydown'] as const)
    listen(type, () => {
      look();
      cause = undefined;
    });

  const hoversFor = (element: Element): Element[] => {
    const revealed = lineage(element).find((each) => revealers.has(each));
    const revealer = revealed && revealers.get(revealed)!;
    if (!revealed || !revealer?.isConnected) return [];
    revealers.delete(revealed);
    // Any text of a row reveals its buttons, and the row says that best.
    const row = lineage(revealer).find((each) => isRepeated(each) && each.contains(revealed));
    return [...hoversFor(revealer), revealer.matches(CONTROLS) ? revealer : (row ?? revealer)];
  };
  return hoversFor;
}

function shownElements(): Set<Element> {
  const all = selectDeep(document, '*');
  const watched = all.length > MOST_ELEMENTS ? [] : all;
  return new Set(watched.filter((each) => each.checkVisibility({ opacityProperty: true, visibilityProperty: true })));
}

function isNear(revealer: Element, revealed: Element): boolean {
  const [a, b] = [revealer.getBoundingClientRect(), revealed.getBoundingClientRect()];
  const isLarge = ({ width, height }: DOMRect) => width * height > (innerWidth * innerHeight) / 2;
  if (isLarge(a) || isLarge(b)) return false;
  const around = lineage(revealer).slice(0, NEAR_LEVELS + 1);
  const shared = lineage(revealed)
    .slice(1, NEAR_LEVELS + 1)
    .find((each) => around.includes(each));
  const gap = Math.max(a.left - b.right, b.left - a.right, a.top - b.bottom, b.top - a.bottom);
  return (shared !== undefined && isRepeated(shared)) || gap <= NEAR_PX;
}

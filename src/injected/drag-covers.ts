// What lies over a drag's destination may be the dragged thing, its ghost, or a drop zone that the drag has called up.
// Anything else would take the drop in the destination's place.
import { lineage, selectDeep } from './dom';

let start: { source: Element; shown: WeakSet<Element> } | undefined;

export function noteDragStart(source: Element): void {
  const isShown = (each: Element) =>
    each.checkVisibility?.({ opacityProperty: true, visibilityProperty: true }) ?? true;
  start = { source, shown: new WeakSet(selectDeep(document, '*').filter(isShown)) };
}

export function isPartOfDrag(cover: Element, destination: Element): boolean {
  if (!start) return false;
  const around = lineage(destination);
  // The source may be only the handle of what moves, so this is all of it that does not also hold the destination.
  const moving = lineage(start.source).filter((each) => !around.includes(each));
  return !start.shown.has(cover) || cover === start.source || lineage(cover).some((each) => moving.includes(each));
}

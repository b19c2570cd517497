// The region in which an element can be seen, given the panels around it that cut off their overflow.
import { shownParent } from '../dom';
import { EVERYWHERE, hasArea, intersection, NOWHERE, type Region, viewport } from './region';

/** `now`: as things are scrolled. `reachable`: wherever a person can scroll to. `text`: the same, and also off the page. */
export type Reach = 'now' | 'reachable' | 'text';
export type Overflow = 'visible' | 'hidden' | 'scroll';

export function isInTopLayer(element: Element): boolean {
  return element.matches(':is(:modal, :popover-open)');
}

/** The nearest ancestor that moves and cuts off this element. Positioned elements escape those in between. */
export function containerOf(element: Element, { position } = getComputedStyle(element)): Element | null {
  let parent = shownParent(element);
  if (position !== 'absolute' && position !== 'fixed') return parent;
  if (isInTopLayer(element)) return null;
  for (; parent; parent = shownParent(parent)) {
    const style = getComputedStyle(parent);
    if (style.display === 'contents') continue;
    if (holdsFixed(style) || (position === 'absolute' && style.position !== 'static')) return parent;
  }
  return null;
}

function holdsFixed(style: CSSStyleDeclaration): boolean {
  const effects = [style.transform, style.translate, style.scale, style.rotate, style.perspective, style.filter];
  return (
    [...effects, style.backdropFilter].some((value) => value && value !== 'none') ||
    /transform|perspective|filter/.test(style.willChange) ||
    /layout|paint|strict|content/.test(style.contain)
  );
}

/** Across and down. `undefined` for an element that lets all of it show. */
export function overflowOf(element: Element, style = getComputedStyle(element)): [Overflow, Overflow] | undefined {
  const isContained = /paint|strict|content/.test(style.contain);
  if (!isContained && style.overflowX === 'visible' && style.overflowY === 'visible') return undefined;
  const isSvgRoot = element.localName === 'svg' && !(element as SVGElement).ownerSVGElement;
  if (!isSvgRoot && /^(inline|contents|table-row.*|table-.*-group)$/.test(style.display)) return undefined;
  if (element === document.documentElement || element === viewportOverflowSource()) return undefined;
  // Scroll bars drawn by script sit on a hidden overflow. Turning scroll anchoring off shows that it does scroll.
  const scrollsByScript = style.overflowAnchor === 'none';
  const kindOf = (value: string): Overflow => {
    if (value === 'visible') return isContained ? 'hidden' : 'visible';
    return value === 'clip' || (value === 'hidden' && !scrollsByScript) ? 'hidden' : 'scroll';
  };
  return [kindOf(style.overflowX), kindOf(style.overflowY)];
}

/** The element whose `overflow` is that of the window. */
function viewportOverflowSource(): Element {
  const root = document.documentElement;
  return getComputedStyle(root).overflow === 'visible' ? (document.body ?? root) : root;
}

export function paddingBox(element: Element, style = getComputedStyle(element)): Region {
  const box = element.getBoundingClientRect();
  return {
    left: box.left + parseFloat(style.borderLeftWidth),
    top: box.top + parseFloat(style.borderTopWidth),
    right: box.right - parseFloat(style.borderRightWidth),
    bottom: box.bottom - parseFloat(style.borderBottomWidth),
  };
}

/** Where the element's own box can be seen. */
export function clipOf(element: Element, reach: Reach, style = getComputedStyle(element)): Region {
  const container = containerOf(element, style);
  if (!container) return pageRegion(reach, style.position === 'fixed');
  const outer = getComputedStyle(container);
  return clipInside(container, outer, clipOf(container, reach, outer), reach);
}

/** As `clipOf`, but whatever part of the page the window shows. */
export function clipByPanels(element: Element, reach: Reach): Region {
  const container = containerOf(element);
  return container
    ? clipInside(container, getComputedStyle(container), clipByPanels(container, reach), reach)
    : EVERYWHERE;
}

/** Where the element's content can be seen, if the element itself can be seen in `clip`. */
export function clipInside(element: Element, style: CSSStyleDeclaration, clip: Region, reach: Reach): Region {
  const overflow = overflowOf(element, style);
  if (!overflow) return clip;
  const box = paddingBox(element, style);
  // A box of one pixel is how text is kept for screen readers alone.
  if (reach === 'text' && hasArea(box) && box.right - box.left <= 1.5 && box.bottom - box.top <= 1.5) return clip;
  const [across, down] = overflow;
  const cut = intersection(clip, {
    ...(across === 'visible' ? EVERYWHERE : box),
    top: down === 'visible' ? -Infinity : box.top,
    bottom: down === 'visible' ? Infinity : box.bottom,
  });
  if (!hasArea(cut)) return NOWHERE;
  if (reach === 'now') return cut;
  if (across === 'scroll' && down === 'scroll') return EVERYWHERE;
  return {
    ...(across === 'scroll' ? EVERYWHERE : cut),
    top: down === 'scroll' ? -Infinity : cut.top,
    bottom: down === 'scroll' ? Infinity : cut.bottom,
  };
}

function pageRegion(reach: Reach, isFixed: boolean): Region {
  if (reach === 'text') return EVERYWHERE;
  if (reach === 'now' || isFixed) return viewport();
  const { direction, writingMode } = getComputedStyle(document.body ?? document.documentElement);
  // A page that is locked under a dialog will scroll down again, but one that hides what is beside it means to.
  const hidesSides = /hidden|clip/.test(getComputedStyle(viewportOverflowSource()).overflowX);
  const growsLeft = direction === 'rtl' || writingMode === 'vertical-rl';
  const region = { ...EVERYWHERE, top: -window.scrollY };
  if (hidesSides || !growsLeft) region.left = hidesSides ? 0 : -window.scrollX;
  if (hidesSides || growsLeft) region.right = viewport().right - (hidesSides ? 0 : window.scrollX);
  return region;
}

/** For a walk down the tree: where `child` can be seen, if its parent's content can be seen in `clip`. */
export function clipOfChild(child: Element, style: CSSStyleDeclaration, clip: Region, reach: Reach): Region {
  return style.position === 'absolute' || style.position === 'fixed' ? clipOf(child, reach, style) : clip;
}

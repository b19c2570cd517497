import type { Point } from '../protocol';

/** A rectangle in the viewport's coordinates. Its sides may be infinite. */
export interface Region {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const EVERYWHERE: Region = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
export const NOWHERE: Region = { left: 0, top: 0, right: 0, bottom: 0 };

const WIDEST_SCROLL_BAR = 25;

export function viewport(): Region {
  const { width = innerWidth, height = innerHeight, scale = 1 } = window.visualViewport ?? {};
  // The window's size includes its scroll bars. A phone's may be far more than shows at once.
  const inner = (whole: number, shown: number) =>
    whole - shown * scale < WIDEST_SCROLL_BAR ? Math.min(whole, shown * scale) : whole;
  return { left: 0, top: 0, right: inner(innerWidth, width), bottom: inner(innerHeight, height) };
}

export function intersection(a: Region, b: Region): Region {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export function union(regions: Region[]): Region {
  return regions.reduce((a, b) => ({
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  }));
}

export function hasArea({ left, top, right, bottom }: Region): boolean {
  // Boxes that only touch can overlap by a rounding error.
  return right - left > 0.05 && bottom - top > 0.05;
}

export function around({ x, y }: Point): Region {
  return { left: x, top: y, right: x + 1, bottom: y + 1 };
}

/** Input is sent in the coordinates of what a phone shows, which may have slid across a page that is wider. */
export function toInputPoint({ x, y }: Point): Point {
  const { offsetLeft = 0, offsetTop = 0 } = (window === window.top && window.visualViewport) || {};
  return { x: Math.round(x - offsetLeft), y: Math.round(y - offsetTop) };
}

export function isOnScreen(point: Point): boolean {
  const { x, y } = toInputPoint(point);
  const { width = Infinity, height = Infinity } = (window === window.top && window.visualViewport) || {};
  return x >= 0 && y >= 0 && x <= width && y <= height;
}

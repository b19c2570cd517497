/** A rectangle in the viewport's coordinates. Its sides may be infinite. */
export interface Region {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export const EVERYWHERE: Region = { left: -Infinity, top: -Infinity, right: Infinity, bottom: Infinity };
export const NOWHERE: Region = { left: 0, top: 0, right: 0, bottom: 0 };

export function viewport(): Region {
  return { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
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

export function around({ x, y }: { x: number; y: number }): Region {
  return { left: x, top: y, right: x + 1, bottom: y + 1 };
}

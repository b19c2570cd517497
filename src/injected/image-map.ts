// An <area> has no box of its own: it is a part of the image that uses its map.
import { isTag } from './dom';

export function imageOf(area: Element): HTMLImageElement | undefined {
  const map = isTag(area, 'area') ? area.closest('map') : null;
  if (!map) return undefined;
  const images = (area.getRootNode() as Document).querySelectorAll<HTMLImageElement>('img[usemap]');
  return Array.from(images).find(({ useMap }) => useMap === `#${map.name}` || useMap === `#${map.id}`);
}

/** `undefined` for what is no area of an image. */
export function boxOfArea(area: Element): DOMRect | undefined {
  const image = imageOf(area);
  if (!image) return undefined;
  const whole = image.getBoundingClientRect();
  const { shape, coords } = area as HTMLAreaElement;
  if (/^default$/i.test(shape)) return whole;
  const numbers = (coords.match(/-?[\d.]+/g) ?? []).map(Number);
  const [x = 0, y = 0, radius = 0] = numbers;
  const corners = /^circ/i.test(shape) ? [x - radius, y - radius, x + radius, y + radius] : numbers;
  const [across, down] = [0, 1].map((axis) => corners.filter((_, at) => at % 2 === axis)) as [number[], number[]];
  const [left, top] = [Math.min(...across), Math.min(...down)];
  return new DOMRect(
    whole.x + image.clientLeft + left,
    whole.y + image.clientTop + top,
    Math.max(...across) - left,
    Math.max(...down) - top,
  );
}

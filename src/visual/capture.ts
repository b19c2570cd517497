import { evaluate } from '../browser/actions/evaluate.js';
import { boxesOf, elementScreenshot, windowScreenshot } from '../browser/actions/screenshot.js';
import type { Target } from '../browser/context/target.js';
import { Wait } from '../browser/waiting/wait.js';
import type { Box } from '../injected/protocol.js';
import { decode, type Image } from './image.js';
import { holdStill } from './still.js';

export const MASK_COLOUR = Buffer.from([255, 0, 255, 255]);

export interface Framing {
  fullPage?: boolean;
  masks?: Target[];
  /** For finding the element. */
  timeout?: number;
}

/** A window or an element, held still, with its masks painted over. Call `letGo` if the page is used further. */
export async function capture(target: Target, { fullPage, masks = [], timeout }: Framing = {}): Promise<Image> {
  const isElement = target.query.length > 0;
  await holdStill(target, { reachesPastWindow: isElement || fullPage });
  const wait = new Wait(target, { timeout: isElement ? timeout : target.userContext.settings.navigationTimeout });
  const image = await decode(await (isElement ? elementScreenshot(wait) : windowScreenshot(wait, { fullPage })));
  if (masks.length === 0) return image;
  const [area] = isElement ? await boxesOf(target) : [(await evaluate(target, windowArea, [fullPage])) as Box];
  for (const mask of masks) for (const box of await boxesOf(mask, 'shownParts')) if (area) paint(image, area, box);
  return image;
}

/** Runs in the page. */
function windowArea(fullPage: boolean): Box {
  const { scrollWidth, scrollHeight } = document.documentElement;
  if (!fullPage) return { x: scrollX, y: scrollY, width: innerWidth, height: innerHeight };
  return { x: 0, y: 0, width: scrollWidth, height: Math.max(scrollHeight, innerHeight) };
}

/** `area` is what the image shows. Both boxes are in the coordinates of the top document. */
function paint({ width, height, data }: Image, area: Box, box: Box): void {
  const scale = width / area.width;
  const span = (start: number, length: number, limit: number) =>
    [Math.floor(start * scale), Math.ceil((start + length) * scale)].map((at) => Math.min(limit, Math.max(0, at)));
  const [[left, right], [top, bottom]] = [
    span(box.x - area.x, box.width, width),
    span(box.y - area.y, box.height, height),
  ];
  for (let y = top!; y < bottom! && left! < right!; y++)
    data.fill(MASK_COLOUR, (y * width + left!) * 4, (y * width + right!) * 4);
}

import pixelmatch from 'pixelmatch';
import { blank, type Image, padded } from './image.js';

/** As large as both images together. */
export interface Difference {
  width: number;
  height: number;
  count: number;
  /** 1 for each pixel that differs, or that only one of the images has. */
  changed: Uint8Array;
}

const MARK = Buffer.from([255, 0, 64, 255]);

// A comma's tail is so thin that all of it looks like a smoothed edge. Smoothing alone changes a pixel by less than this.
const EDGE_THRESHOLD = 0.3;

/** With a threshold of 0 every pixel counts. Above it, one that smooths an edge counts only if it has changed much. */
export function compare(a: Image, b: Image, threshold: number, { ignoresEdges = false } = {}): Difference {
  const [width, height] = [Math.max(a.width, b.width), Math.max(a.height, b.height)];
  const difference = { width, height, count: 0, changed: new Uint8Array(width * height) };
  if (haveOneSize(a, b) && a.data.equals(b.data)) return difference;
  const [first, second] = [padded(a, width, height).data, padded(b, width, height).data];
  let differs = (at: number) =>
    first.readUInt32LE(at) !== second.readUInt32LE(at) && first[at + 3]! + second[at + 3]! > 0;
  if (threshold > 0) {
    const mask = blank(width, height).data;
    pixelmatch(first, second, mask, width, height, { threshold, diffMask: true });
    const ofEdges = { threshold: Math.max(threshold, EDGE_THRESHOLD), includeAA: true, diffMask: true };
    if (!ignoresEdges) pixelmatch(first, second, mask, width, height, ofEdges);
    differs = (at) => mask[at + 3]! > 0;
  }
  for (let y = 0, pixel = 0; y < height; y++) {
    for (let x = 0; x < width; x++, pixel++) {
      const [inA, inB] = [x < a.width && y < a.height, x < b.width && y < b.height];
      if (inA === inB && !differs(pixel * 4)) continue;
      difference.changed[pixel] = 1;
      difference.count++;
    }
  }
  return difference;
}

export function haveOneSize(a: Image, b: Image): boolean {
  return a.width === b.width && a.height === b.height;
}

export function describeDifference(a: Image, b: Image, { count, width, height }: Difference): string {
  const percent = (100 * count) / (width * height);
  const pixels = `${count} ${count === 1 ? 'pixel differs' : 'pixels differ'} (${percent < 0.01 ? 'under 0.01' : percent.toFixed(2)}%)`;
  return haveOneSize(a, b) ? pixels : `the size was ${a.width}x${a.height} and is ${b.width}x${b.height}; ${pixels}`;
}

/** The changed pixels of `image` on a transparent ground. Those that would not show there are marked. */
export function changedPixels(image: Image, { width, height, changed }: Difference): Image {
  const [source, result] = [padded(image, width, height).data, blank(width, height)];
  changed.forEach((isChanged, pixel) => {
    const at = pixel * 4;
    if (isChanged) result.data.set(source[at + 3] ? source.subarray(at, at + 4) : MARK, at);
  });
  return result;
}

/** The changed pixels marked on a pale copy of `image`, for people to find them. */
export function highlighted(image: Image, { width, height, changed }: Difference): Image {
  const [source, result] = [padded(image, width, height).data, blank(width, height)];
  changed.forEach((isChanged, pixel) => {
    const at = pixel * 4;
    if (isChanged) return result.data.set(MARK, at);
    const darkness = source[at + 3] ? 255 - (source[at]! + source[at + 1]! + source[at + 2]!) / 3 : 0;
    result.data[at] = result.data[at + 1] = result.data[at + 2] = 255 - darkness / 5;
    result.data[at + 3] = 255;
  });
  return result;
}

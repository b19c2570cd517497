import { statSync } from 'node:fs';
import path from 'node:path';
import sharp, { type Sharp } from 'sharp';
import { messageOf, SetupError } from '../support/errors.js';

/** Four bytes a pixel: red, green, blue and alpha. */
export interface Image {
  width: number;
  height: number;
  data: Buffer;
}

export type ImageFormat = 'png' | 'jpeg' | 'webp';

export const MOST_PIXELS = 200_000_000;
const FORMATS: Record<string, ImageFormat> = { '.png': 'png', '.jpg': 'jpeg', '.jpeg': 'jpeg', '.webp': 'webp' };
const LONGEST_SIDES = { png: 2 ** 31 - 1, jpeg: 65_500, webp: 16_383 };

// Its cache would keep files open and memory taken, and no image is read twice.
sharp.cache(false);

export function formatOf(file: string): ImageFormat {
  const format = FORMATS[path.extname(file).toLowerCase()];
  if (!format) throw new SetupError(`${file} must end in ${Object.keys(FORMATS).join(', ')}, which says its format.`);
  return format;
}

/** From a file or from bytes. */
export async function decode(
  source: string | Buffer,
  name = typeof source === 'string' ? source : 'The screenshot',
): Promise<Image> {
  const stats = typeof source === 'string' && statSync(source, { throwIfNoEntry: false });
  if (stats !== false && !stats?.isFile())
    throw new SetupError(`${name} ${stats ? 'is not a file' : 'does not exist'}.`);
  try {
    return await pixelsOf(sharp(source, { limitInputPixels: MOST_PIXELS }).autoOrient());
  } catch (error) {
    if (/pixel limit/.test(messageOf(error)))
      throw new SetupError(`${name} has more than the limit of ${MOST_PIXELS / 1e6} million pixels.`);
    throw new SetupError(`${name} is not an image, or is damaged: ${messageOf(error).split('\n')[0]}`);
  }
}

export async function pixelsOf(image: Sharp): Promise<Image> {
  const { data, info } = await image
    .toColourspace('srgb')
    .ensureAlpha()
    .raw({ depth: 'uchar' })
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data };
}

export function edit({ width, height, data }: Image): Sharp {
  return sharp(data, { raw: { width, height, channels: 4 }, limitInputPixels: false });
}

export function checkFits({ width, height }: Omit<Image, 'data'>, format: ImageFormat): void {
  const size = `The image would be ${width}x${height} pixels`;
  if (width * height > MOST_PIXELS) throw new SetupError(`${size}, and the limit is ${MOST_PIXELS / 1e6} million.`);
  if (Math.max(width, height) > LONGEST_SIDES[format])
    throw new SetupError(
      `${size}, which is too ${height > width ? 'tall' : 'wide'} for ${format.toUpperCase()}: it takes ${LONGEST_SIDES[format]} a side. Use PNG.`,
    );
}

/** `quality` is for JPEG and WebP, and 100 makes WebP lossless. */
export function encode(image: Image, format: ImageFormat = 'png', quality = 85): Promise<Buffer> {
  checkFits(image, format);
  if (format === 'png') return edit(image).png().toBuffer();
  if (format === 'webp')
    return edit(image)
      .webp({ quality, lossless: quality === 100 })
      .toBuffer();
  return edit(image).flatten({ background: '#fff' }).jpeg({ quality }).toBuffer();
}

/** Transparent. */
export function blank(width: number, height: number): Image {
  checkFits({ width, height }, 'png');
  return { width, height, data: Buffer.alloc(width * height * 4) };
}

/** `piece` must fit. */
export function paste(ground: Image, piece: Image, x: number, y: number): void {
  for (let row = 0; row < piece.height; row++)
    piece.data.copy(
      ground.data,
      ((y + row) * ground.width + x) * 4,
      row * piece.width * 4,
      (row + 1) * piece.width * 4,
    );
}

/** On a transparent ground of that size, at its top left. */
export function padded(image: Image, width: number, height: number): Image {
  if (image.width === width && image.height === height) return image;
  const ground = blank(width, height);
  paste(ground, image, 0, 0);
  return ground;
}

import path from 'node:path';
import type { ImagesOptions } from '../config/tasks.js';
import { writeAtomically } from '../support/atomic-file.js';
import { SetupError } from '../support/errors.js';
import { decode, edit, encode, formatOf, type Image } from '../visual/image.js';
import { arrange } from './sheet.js';

type Files = [file: string, content: Buffer | string][];

const PARTS = [
  ['tl', 't', 'tr'],
  ['l', 'c', 'r'],
  ['bl', 'b', 'br'],
];

export async function images(options: ImagesOptions, say: (text: string) => void): Promise<void> {
  const { slice, border, prefix, combine, layout, out } = options;
  if (slice && border && !(combine ?? layout ?? out)) return writeAll(await sliced(slice, border, prefix), say);
  if (combine && out && !(slice ?? border ?? prefix))
    return writeAll(await combined(combine, layout ?? 'horizontal', out), say);
  throw new SetupError('slice needs a border and takes a prefix; combine needs an out file and takes a layout.');
}

/** Everything is made first, so that a refusal leaves no file behind. */
export async function writeAll(files: Files, say: (text: string) => void): Promise<void> {
  for (const [file, content] of files) {
    await writeAtomically(file, content);
    say(`wrote ${file}`);
  }
}

/** A side whose border is 0 has no parts. */
async function sliced(file: string, border: string, prefix = file.replace(/\.\w+$/, '')): Promise<Files> {
  const image = await decode(file);
  const [top = 0, right = top, bottom = top, left = top] = border.split(',').map(Number);
  if (left + right >= image.width || top + bottom >= image.height)
    throw new SetupError(
      `A border of ${border} leaves no centre in ${file}, which is ${image.width}x${image.height} pixels.`,
    );
  const [xs, ys] = [
    [0, left, image.width - right, image.width],
    [0, top, image.height - bottom, image.height],
  ];
  const parts = PARTS.flatMap((names, row) =>
    names.map((name, column) => ({
      name,
      left: xs[column]!,
      top: ys[row]!,
      width: xs[column + 1]! - xs[column]!,
      height: ys[row + 1]! - ys[row]!,
    })),
  ).filter(({ width, height }) => width > 0 && height > 0);
  return Promise.all(
    parts.map(async ({ name, ...area }) => [`${prefix}-${name}.png`, await edit(image).extract(area).png().toBuffer()]),
  );
}

async function combined(files: string[], layout: 'horizontal' | 'vertical', out: string): Promise<Files> {
  const format = formatOf(out);
  if (files.some((file) => path.resolve(file) === path.resolve(out)))
    throw new SetupError(`${out} is one of the images to combine, and would be overwritten.`);
  const pieces: Image[] = [];
  for (const file of files) pieces.push(await decode(file));
  const { image, places } = arrange(pieces, layout);
  const index = {
    version: 1,
    width: image.width,
    height: image.height,
    images: places.map((place, at) => ({ file: files[at], ...place })),
  };
  return [
    [out, await encode(image, format, format === 'webp' ? 100 : 95)],
    [out.replace(/\.\w+$/, '.json'), `${JSON.stringify(index, null, 2)}\n`],
  ];
}

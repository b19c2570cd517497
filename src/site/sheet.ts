import sharp from 'sharp';
import { escapeMarkup } from '../report/text.js';
import { blank, edit, type Image, paste, pixelsOf } from '../visual/image.js';

export interface Placed {
  x: number;
  y: number;
  width: number;
  height: number;
}

const SHEET_GAP = 24;

/** Side by side or one under the other, on a transparent ground. */
export function arrange(
  images: Image[],
  layout: 'horizontal' | 'vertical',
  gap = 0,
): { image: Image; places: Placed[] } {
  let offset = 0;
  const places = images.map(({ width, height }): Placed => {
    const place = layout === 'horizontal' ? { x: offset, y: 0 } : { x: 0, y: offset };
    offset += (layout === 'horizontal' ? width : height) + gap;
    return { ...place, width, height };
  });
  const image = blank(
    Math.max(...places.map(({ x, width }) => x + width)),
    Math.max(...places.map(({ y, height }) => y + height)),
  );
  images.forEach((each, at) => paste(image, each, places[at]!.x, places[at]!.y));
  return { image, places };
}

export async function contactSheet(shots: { label: string; image: Image }[], scale = 1): Promise<Image> {
  const gap = Math.round(SHEET_GAP * scale);
  const columns: Image[] = [];
  for (const { label, image } of shots) {
    const text = await pixelsOf(
      sharp({ text: { text: escapeMarkup(label), font: 'sans 20', dpi: Math.ceil(72 * scale), rgba: true } }),
    );
    // Of one height, so that the pictures line up whatever letters their labels have.
    const caption = blank(text.width, Math.max(text.height, Math.round(gap * 1.25)));
    paste(caption, text, 0, 0);
    columns.push(arrange([caption, image], 'vertical').image);
  }
  const background = '#d5d9e0';
  const sheet = edit(arrange(columns, 'horizontal', gap).image).flatten({ background });
  return pixelsOf(sheet.extend({ top: gap, right: gap, bottom: gap, left: gap, background }));
}

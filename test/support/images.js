import sharp from 'sharp';

/** A PNG whose pixels `colourAt(x, y)` gives as [red, green, blue, alpha]. */
export function png(width, height, colourAt) {
  const data = Buffer.from(
    Array.from({ length: width * height }, (_, at) => colourAt(at % width, Math.floor(at / width))).flat(),
  );
  return sharp(data, { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
}

export async function readImage(file) {
  const { format } = await sharp(file).metadata();
  const { data, info } = await sharp(file).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  const at = (x, y) => [...data.subarray((y * info.width + x) * 4, (y * info.width + x + 1) * 4)];
  return { format, size: [info.width, info.height], at };
}

/** `1280x800`, or the width in one cell and the height in the other. */
export function windowSizeIn(target: string, value: string): [width: number, height: number] | undefined {
  const [, width, height] =
    /^(\d+)\s*x\s*(\d+)$/.exec(value && !target.includes('x') ? `${target}x${value}` : target.trim()) ?? [];
  return width ? [Number(width), Number(height)] : undefined;
}

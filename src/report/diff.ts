const CONTEXT_LINES = 3;
// Beyond this, aligning the lines costs more than it helps, and the two sides are shown one after the other.
const LARGEST_TABLE = 4_000_000;

/** A line diff in Mocha's convention: `-` is what was found, `+` is what was expected. */
export function lineDiff({ actual, expected }: { actual: string; expected: string }): string {
  const found = actual.split('\n');
  const wanted = expected.split('\n');
  const shorter = Math.min(found.length, wanted.length);
  let head = 0;
  while (head < shorter && found[head] === wanted[head]) head++;
  let tail = 0;
  while (head + tail < shorter && found.at(-1 - tail) === wanted.at(-1 - tail)) tail++;

  return withoutDistantLines([
    ...found.slice(0, head).map((line) => `  ${line}`),
    ...align(found.slice(head, found.length - tail), wanted.slice(head, wanted.length - tail)),
    ...found.slice(found.length - tail).map((line) => `  ${line}`),
  ]).join('\n');
}

/** By longest common subsequence. */
function align(found: string[], wanted: string[]): string[] {
  if (found.length * wanted.length > LARGEST_TABLE) {
    return [...found.map((line) => `- ${line}`), ...wanted.map((line) => `+ ${line}`)];
  }
  const width = wanted.length + 1;
  const table = new Uint16Array((found.length + 1) * width);
  const common = (f: number, w: number): number => table[f * width + w] ?? 0;
  for (let f = found.length - 1; f >= 0; f--) {
    for (let w = wanted.length - 1; w >= 0; w--) {
      table[f * width + w] =
        found[f] === wanted[w] ? common(f + 1, w + 1) + 1 : Math.max(common(f + 1, w), common(f, w + 1));
    }
  }

  const lines: string[] = [];
  for (let f = 0, w = 0; f < found.length || w < wanted.length;) {
    if (found[f] === wanted[w]) {
      lines.push(`  ${found[f++]}`);
      w++;
    } else if (f < found.length && common(f + 1, w) >= common(f, w + 1)) lines.push(`- ${found[f++]}`);
    else lines.push(`+ ${wanted[w++]}`);
  }
  return lines;
}

function withoutDistantLines(lines: string[]): string[] {
  const isNearAChange = (index: number): boolean =>
    lines.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1).some((line) => !line.startsWith(' '));
  return lines.flatMap((line, index) => {
    if (isNearAChange(index)) return [line];
    return index === 0 || isNearAChange(index - 1) ? ['  …'] : [];
  });
}

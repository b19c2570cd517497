import { distance } from 'fastest-levenshtein';

/** The valid name that `typed` most likely stands for, if any is close. */
export function nearest(typed: string, names: Iterable<string>): string | undefined {
  const wanted = typed.toLowerCase();
  let best: { name: string; score: number } | undefined;
  for (const name of names) {
    const known = name.toLowerCase();
    const shareAStart =
      Math.min(wanted.length, known.length) > 2 && (known.startsWith(wanted) || wanted.startsWith(known));
    const score = Math.min(distance(wanted, known), shareAStart ? 2 : Infinity);
    if (score <= Math.max(2, wanted.length / 3) && (!best || score < best.score)) best = { name, score };
  }
  return best?.name;
}

/** `Unknown browser "chrom". Did you mean "chrome"?`, or the list of valid names when none is close. */
export function unknownName(kind: string, typed: string, names: Iterable<string>): string {
  const valid = [...names];
  const guess = nearest(typed, valid);
  const advice = guess
    ? `Did you mean "${guess}"?`
    : valid.length > 0
      ? `Known: ${valid.join(', ')}.`
      : 'None is defined.';
  return `Unknown ${kind} ${JSON.stringify(typed)}. ${advice}`;
}

/** A misspelt option would silently have no effect. */
export function checkKeys(options: unknown, known: readonly string[], kind = 'option'): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new TypeError(`The ${kind}s must be an object, with any of ${known.join(', ')}.`);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new TypeError(unknownName(kind, unknown, known));
}

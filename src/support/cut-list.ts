// A list that is too long for a message is cut, and says so.

const BEFORE_FOCUS = 2;

/** At most `most` items, which include the one at `focus`, and a note for each part that is left out. */
export function cutList(items: string[], most: number, focus = 0): string[] {
  const start = focus < most ? 0 : Math.max(0, Math.min(focus - BEFORE_FOCUS, items.length - most));
  const after = items.length - start - most;
  return [
    ...(start > 0 ? [`… ${start} before`] : []),
    ...items.slice(start, start + most),
    ...(after > 0 ? [`… ${after} more`] : []),
  ];
}

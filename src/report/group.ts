/** Groups come in the order of their first items. `Map.groupBy` needs Node 21. */
export function groupBy<T>(items: T[], keyOf: (item: T) => string[]): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

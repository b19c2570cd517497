/**
 * The key events that a field has handlers for, as far as any browser can show them: its own, and those that jQuery,
 * React and Vue keep on it. It runs in the page, also from its source, so it uses nothing else.
 */
export function keyHandlersOf(field: object): string[] {
  type Holder = Record<string, unknown>;
  const own = field as Record<string, Holder | undefined>;
  const holders = Object.keys(own).flatMap((key) => [own[key], own[key]?.events as Holder | undefined]);
  const kept = holders.flatMap((each) =>
    each && typeof each === 'object' ? Object.keys(each).filter((name) => each[name]) : [],
  );
  return [...['onkeydown', 'onkeyup', 'onkeypress'].filter((name) => own[name]), ...kept]
    .map((name) => name.toLowerCase().replace(/^on/, ''))
    .filter((type) => /^key(down|up|press)$/.test(type));
}

// Other orders of tests, and the smallest part of one that matters.
import { groupBy } from '../../report/group.js';
import { digest } from '../../support/digest.js';
import type { TrialTest } from './trials.js';

/** The same for the same seed. Adding an item leaves the order of the others as it was. */
export function shuffled<T>(items: T[], seed: string, keyOf: (item: T) => string): T[] {
  const ranks = new Map(items.map((item) => [item, digest(`${seed} ${keyOf(item)}`)]));
  return items.toSorted((a, b) => (ranks.get(a)! < ranks.get(b)! ? -1 : 1));
}

/** With its reverse, the usual order has each test after every other. A class stays together. */
export function ordersOf(tests: TrialTest[], seed: string): TrialTest[][] {
  const classes = groupBy(tests, ({ file, className }) => [file, className]);
  const isFixed = (members: TrialTest[]) => members.some(({ follows }) => follows.length > 0);
  const arranged = (arrange: <T>(items: T[], keyOf: (item: T) => string) => T[]) =>
    arrange(classes, ([{ id }]) => id).flatMap((members) =>
      isFixed(members) ? members : arrange(members, ({ id }) => id),
    );
  const orders = [
    tests,
    arranged((items) => items.toReversed()),
    ...[1, 2].map((round) => arranged((items, keyOf) => shuffled(items, `${seed} ${round}`, keyOf))),
  ];
  return groupBy(orders, (order) => order.map(({ id }) => id)).map(([order]) => order);
}

/** The fewest of the items, in their order, for which `holds` is still true. It is true for all, and false for none. */
export async function shrink<T>(items: T[], holds: (part: T[]) => Promise<boolean>): Promise<T[]> {
  let kept = items;
  for (let size = Math.ceil(kept.length / 2); kept.length > 1; size = Math.ceil(size / 2)) {
    for (let from = 0; from < kept.length;) {
      const rest = kept.toSpliced(from, size);
      if (rest.length > 0 && (await holds(rest))) kept = rest;
      else from += size;
    }
    if (size === 1) break;
  }
  return kept;
}

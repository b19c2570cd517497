// Finds each assertion of a test's last pass among those that it makes now.
import type { PastAssertion } from '../../report/changes/pass.js';
import type { Assertion } from '../../report/model.js';

/** `varies` if it differed between the runs of the same code, as a random name does. */
export type Current = Assertion & { varies?: boolean };

export interface Difference {
  kind: 'lost' | 'weakened' | 'changed';
  before: PastAssertion;
  now?: Current;
}

type Likeness = (before: PastAssertion, now: Current) => boolean;

// Each of these says all that its key does.
const STRONGER: Record<string, string[]> = {
  present: ['visible'],
  'not visible': ['not present'],
  include: ['equal', 'deeply equal'],
  'be truthy': ['be true', 'equal', 'deeply equal'],
  exist: ['equal', 'deeply equal'],
};

const isSameSubject: Likeness = (before, now) =>
  before.subject === now.subject || (before.field !== undefined && before.field === now.field);
const isSameValue: Likeness = (before, now) => before.wanted !== '' && before.wanted === now.wanted;
const isSamePlace: Likeness = (before, now) => before.source === now.source;

/** Under `not`, a part says more than the whole. */
const isAsStrong: Likeness = (before, now) => {
  const isLooser = before.check.startsWith('not ') ? before.isLoose && !now.isLoose : now.isLoose && !before.isLoose;
  return (
    (before.check === now.check && !isLooser && now.size >= before.size) ||
    !!STRONGER[before.check]?.includes(now.check)
  );
};

// The surest first, so that a near likeness cannot take what is another's twin.
const STEPS: [Difference['kind'] | undefined, Likeness][] = [
  [undefined, (a, b) => a.subject === b.subject && a.wanted === b.wanted && isAsStrong(a, b)],
  [undefined, (a, b) => isSameSubject(a, b) && a.wanted === b.wanted && isAsStrong(a, b)],
  [
    undefined,
    (a, b) => b.varies === true && isAsStrong(a, b) && (isSameSubject(a, b) || isSameValue(a, b) || isSamePlace(a, b)),
  ],
  ['changed', (a, b) => isSameSubject(a, b) && isAsStrong(a, b)],
  [
    'changed',
    (a, b) =>
      isSameValue(a, b) && (isAsStrong(a, b) || (a.check === 'equal' && !b.isLoose && !b.check.startsWith('not '))),
  ],
  [
    'changed',
    (a, b) => (isSamePlace(a, b) || b.varies === true) && a.field === undefined && a.wanted === '' && isAsStrong(a, b),
  ],
  ['changed', (a, b) => b.varies === true && a.field === b.field && isAsStrong(a, b)],
  ['weakened', (a, b) => isSameSubject(a, b)],
];

/** Takes what it has matched out of `current`. */
export function differencesOf(past: PastAssertion[], current: Set<Current>): Difference[] {
  const open = new Set(past);
  const differences: Difference[] = [];
  for (const [kind, isLike] of STEPS)
    for (const before of open) {
      const now = [...current].find((each) => isLike(before, each));
      if (!now) continue;
      open.delete(before);
      current.delete(now);
      if (kind) differences.push({ kind, before, now });
    }
  return [...differences, ...[...open].map((before): Difference => ({ kind: 'lost', before }))];
}

/** What any of the runs of one test has asserted. */
export function unionOf(runs: Assertion[][]): Current[] {
  const union = new Map<string, Current>();
  for (const assertions of runs) {
    const seen = new Map<string | undefined, number>();
    for (const each of assertions) {
      const key = `${each.source} ${seen.set(each.source, (seen.get(each.source) ?? 0) + 1).get(each.source)}`;
      const known = union.get(key) ?? union.set(key, { ...each }).get(key)!;
      known.varies ||= known.subject !== each.subject || known.wanted !== each.wanted;
    }
  }
  return [...union.values()];
}

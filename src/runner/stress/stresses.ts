// What can be done to a test. Each stress is a list of degrees, from the mildest to the strongest.
import type { Stress } from '../../config/settings.js';
import { requestName } from '../../report/changes/normalize.js';
import { groupBy } from '../../report/group.js';
import type { Call } from '../../report/model.js';

const LONGEST_DELAY_MS = 1000;
const DELAYS_MS = [50, 150, 300, 450, 700, LONGEST_DELAY_MS];
// Of a request that is made many times, as by polling.
const FIRST_FEW = 3;

export const SLOWDOWNS: Stress[] = [2, 4, 8].map((cpu) => ({ cpu }));

export function delaysOf(calls: Call[], kinds: Call['kind'][], waitMs: number): Stress[][] {
  const longest = Math.min(LONGEST_DELAY_MS, Math.floor(waitMs / 3));
  const degrees = [...DELAYS_MS.filter((ms) => ms < longest), longest];
  return groupBy(calls, (call) => [requestName(call)])
    .filter(([{ kind }]) => kinds.includes(kind))
    .flatMap((namesakes) => {
      const counts = namesakes.map((_, at) => at + 1).filter((nth) => nth <= FIRST_FEW || nth === namesakes.length);
      return counts.map((nth) => degrees.map((ms) => ({ late: { request: requestName(namesakes[0]), nth, ms } })));
    });
}

/** All the same but for the stress itself, since holding requests also turns the cache off. */
export function controlOf({ late }: Stress): Stress {
  return late ? { late: { ...late, ms: 0 } } : {};
}

/** As `--late` takes it: `GET /api/rate 450`, or `GET /api/rate #2 450` for the second. */
export function formatLate({ request, nth, ms }: NonNullable<Stress['late']>): string {
  return `${request}${nth > 1 ? ` #${nth}` : ''} ${ms}`;
}

export function parseLate(text: string): Stress['late'] {
  const [, request, nth = '1', ms] = /^([A-Z]+ \S+)(?: #([1-9]\d{0,3}))? (\d{1,5})$/.exec(text.trim()) ?? [];
  return request ? { request, nth: Number(nth), ms: Number(ms) } : undefined;
}

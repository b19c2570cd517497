import type { RunPlan } from '../../config/settings.js';
import type { RunResult } from '../../report/model.js';
import { digest } from '../../support/digest.js';
import type { PlannedTest } from './test-list.js';
import { type Batch, batchesOf, weightOf } from './batches.js';

// Classes stay whole unless that leaves a shard further than this from its share.
const EVEN_ENOUGH = 0.05;

/** Shards that see the same tests and history make the same division, so each test runs exactly once. */
export function takeShard(
  tests: PlannedTest[],
  { index, total }: NonNullable<RunPlan['shard']>,
  isTimed: boolean,
): { tests: PlannedTest[]; shard: RunResult['shard'] } {
  const count = Math.min(total, tests.length);
  const batches = batchesOf(tests);
  const share = weightOf(tests) / count;
  let parts = divide(batches, count);
  if (isTimed && parts.some((part) => Math.abs(weightOf(part) - share) > share * EVEN_ENOUGH)) {
    const split = (batch: Batch) =>
      batch.every(({ standsAlone }) => standsAlone) ? batch.map((test) => [test]) : [batch];
    parts = divide(batches.flatMap(split), count);
  }
  const ids = (list: PlannedTest[]) => list.map(({ result }) => result.id);
  const shard = {
    index,
    total,
    digest: digest(ids(tests).join('\n')),
    division: digest(JSON.stringify(parts.map(ids))),
  };
  return { tests: parts[index - 1] ?? [], shard };
}

/** The heaviest first, each to the lightest shard. */
function divide(batches: Batch[], count: number): PlannedTest[][] {
  const parts = Array.from({ length: count }, (): PlannedTest[] => []);
  const loads = parts.map(() => 0);
  for (const batch of batches.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest]! += weightOf(batch);
    parts[lightest]!.push(...batch);
  }
  return parts.map((part) => part.sort((a, b) => a.result.order - b.result.order));
}

import { groupBy } from '../../report/group.js';
import type { PlannedTest } from './test-list.js';

/** The tests of one class on one browser, which go to a worker together. */
export type Batch = PlannedTest[];

export function batchesOf(tests: PlannedTest[]): Batch[] {
  return groupBy(tests, ({ variant, result, facts }) => [
    `${variant} ${result.variant}`,
    result.browser,
    facts.file,
    facts.batch,
  ]);
}

export function weightOf(tests: PlannedTest[]): number {
  return tests.reduce((sum, { weight }) => sum + weight, 0);
}

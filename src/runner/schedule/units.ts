import { groupBy } from '../../report/group.js';
import type { PlannedTest } from './test-list.js';

/** The tests of one class on one browser, which go to a worker together. */
export type Unit = PlannedTest[];

export function unitsOf(tests: PlannedTest[]): Unit[] {
  return groupBy(tests, ({ variant, result, facts }) => [
    `${variant} ${result.variant}`,
    result.browser,
    facts.file,
    facts.unit,
  ]);
}

export function weightOf(tests: PlannedTest[]): number {
  return tests.reduce((sum, { weight }) => sum + weight, 0);
}

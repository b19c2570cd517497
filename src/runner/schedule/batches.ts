import type { RunPlan } from '../../config/settings.js';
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

export function urgencyOf([test]: Batch): number {
  return test!.urgency ?? 0;
}

/** Under `splitClasses`: a batch of more than a quarter of one worker's share becomes a batch for each test. */
export function splitLong(batches: Batch[], workers: number, { variants }: RunPlan): Batch[] {
  const most = weightOf(batches.flat()) / workers / 4;
  const maySplit = ({ variant, standsAlone }: PlannedTest) => standsAlone && variants[variant]!.settings.splitClasses;
  return batches.flatMap((batch) =>
    workers > 1 && weightOf(batch) > most && batch.every(maySplit) ? batch.map((test) => [test]) : [batch],
  );
}

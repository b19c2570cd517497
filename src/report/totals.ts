import { seconds } from '../support/time.js';
import { expectedFailureOf } from './labels.js';
import type { RunResult, TestResult, TestStatus } from './model.js';

export type Totals = Record<TestStatus | 'notRun', number>;

/** Each test counts once: one that was not run is under `notRun`, not under `skipped`. */
export function totals(run: Pick<RunResult, 'tests'>): Totals {
  const counts: Totals = { passed: 0, failed: 0, flaky: 0, skipped: 0, quarantined: 0, notRun: 0 };
  for (const test of run.tests) counts[test.notRun ? 'notRun' : test.status]++;
  return counts;
}

/** The counts by the names that people read. Expected failures are stored as skipped, and shown apart. */
export function shownTotals(run: RunResult): [label: string, count: number][] {
  const { passed, failed, flaky, skipped, quarantined, notRun } = totals(run);
  const expected = run.tests.filter((test) => expectedFailureOf(test) !== undefined).length;
  const others = { flaky, skipped: skipped - expected, 'failed as expected': expected, quarantined, 'not run': notRun };
  return Object.entries({ passed, failed, ...others }).filter(([, count], at) => count > 0 || at < 2);
}

/** `12 passed, 0 failed, 1 flaky, 2 skipped in 4.2 s` */
export function totalsLine(run: RunResult): string {
  const counts = shownTotals(run).map(([label, count]) => `${count} ${label}`);
  return `${counts.join(', ')} in ${seconds(run.durationMs)}`;
}

export function exitCode(run: Pick<RunResult, 'tests' | 'interrupted' | 'error' | 'failOnFlaky'>): 0 | 1 | 2 | 130 {
  if (run.interrupted) return 130;
  if (run.error !== undefined) return 2;
  return run.tests.some((test) => failsRun(test, run)) ? 1 : 0;
}

export function failsRun({ status, quarantine }: TestResult, { failOnFlaky }: { failOnFlaky?: boolean }): boolean {
  return status === 'failed' || (status === 'flaky' && Boolean(failOnFlaky && (!quarantine || quarantine.expired)));
}

import type { History } from '../history/history.js';
import { keyOf } from '../history/record.js';
import type { Changes, RunResult, TestResult } from '../model.js';
import { compare } from './compare.js';
import { passOf } from './pass.js';

/** Writes into each failure what has changed since a pass. Call it before the run itself is added to the history. */
export function addChanges(run: RunResult, history: History): void {
  for (const test of run.tests) {
    const changes = changesOf(test, history);
    if (changes) test.changes = changes;
    for (const attempt of test.attempts) delete attempt.scene;
  }
}

function changesOf(test: TestResult, history: History): Changes | undefined {
  const failed = test.attempts.findLast(({ status }) => status !== 'passed');
  if (failed?.status !== 'failed' || test.status === 'skipped') return undefined;
  if (test.status === 'flaky') return compare(failed, passOf(test.attempts.at(-1)!));
  const pass = history.passes?.get(keyOf(test));
  const changes = pass && compare(failed, pass);
  return changes && { since: pass.run, ...changes };
}

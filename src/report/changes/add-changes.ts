import type { History } from '../history/history.js';
import type { Changes, Outage, RunResult, TestResult } from '../model.js';
import { redactAttempt } from '../redact.js';
import { compare } from './compare.js';
import { joinCauses, outageName } from './join.js';
import { passOf } from './pass.js';

/** Writes into each failure what has changed since a pass. Call it before the run itself is added to the history. */
export function addChanges(run: RunResult, history: History): void {
  for (const test of run.tests) {
    const changes = changesOf(test, history);
    if (changes) test.changes = changes;
    for (const attempt of test.attempts) delete attempt.scene;
  }
  joinCauses(run.tests);
}

function changesOf(test: TestResult, history: History): Changes | undefined {
  const last = test.attempts.findLast(({ status }) => status !== 'passed');
  if (last?.status !== 'failed' || test.status === 'skipped') return undefined;
  const failures = test.attempts.filter(({ status }) => status === 'failed').map(redactAttempt);
  if (test.status === 'flaky') return compare(failures, passOf(test.attempts.at(-1)!));
  const pass = history.lastPass(test);
  if (!pass) return undefined;
  // The test may be about an error page.
  const [failure] = last.errors;
  const isUsual = (outage: Outage) =>
    pass.calls.some(({ name, status }) => name === outageName(outage) && status === outage.status);
  if (failure?.outage && isUsual(failure.outage)) delete failure.outage;
  const changes = compare(failures, pass);
  return changes && { since: pass.run, ...changes };
}

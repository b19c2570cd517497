// What the history adds to a list of tests.
import type { RunPlan } from '../../config/settings.js';
import { type History, median } from '../../report/history/history.js';
import { cleanUpKeyOf, keyOf } from '../../report/history/record.js';
import { SetupError } from '../../support/errors.js';
import type { PlannedTest } from './test-list.js';
import { batchesOf } from './batches.js';

// A test's recorded time leaves out the making of its context.
const OVERHEAD_MS = 30;

/** Weighs each test by its usual time, and a new one as the others' median. False if no time is known. */
export function weigh(tests: PlannedTest[], history: History): boolean {
  const times = tests.map(({ result }) => median(history.track(keyOf(result))?.plannedMs ?? []));
  const typical = median(times.filter((ms) => ms !== undefined));
  if (typical === undefined) return false;
  tests.forEach((test, at) => (test.weight = test.facts.skip ? 0 : (times[at] ?? typical) + OVERHEAD_MS));
  return true;
}

/** Classes that failed last time go first, and then new ones, so that bad news comes early. */
export function markUrgent(tests: PlannedTest[], { variants }: RunPlan, history: History): void {
  // Such a class begins where the one before it has left the browser.
  if (tests.some(({ facts, variant }) => (facts.isolation ?? variants[variant]!.settings.isolation) === 'none')) return;
  for (const batch of batchesOf(tests)) {
    const isNew = batch.every(({ result }) => !history.track(keyOf(result)));
    const urgency = batch.some((test) => hasFailed(test, history)) ? 2 : Number(isNew);
    for (const test of batch) test.urgency = urgency;
  }
}

function hasFailed({ result }: PlannedTest, history: History): boolean {
  return (
    history.isFailing(keyOf(result)) ||
    history.track(keyOf(result))?.outcomes[0] === 'i' ||
    history.isFailing(cleanUpKeyOf(result))
  );
}

/** Tests that share a browser state need the rest of their class. */
export function lastFailed(tests: PlannedTest[], history: History): PlannedTest[] {
  const failed = batchesOf(tests).flatMap((batch) => {
    const own = batch.filter((test) => hasFailed(test, history));
    return own.some(({ sharesState }) => sharesState) ? batch : own;
  });
  if (failed.length > 0) return failed.sort((a, b) => a.result.order - b.result.order);
  const cause =
    history.keys.length > 0 ? `none of the ${tests.length} tests failed when it last ran` : 'there is no history';
  throw new SetupError(`No test found: --last-failed was given, and ${cause}.`);
}

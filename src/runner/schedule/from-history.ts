// What the history adds to a list of tests.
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

/** Tests that share a browser state need the rest of their class. */
export function lastFailed(tests: PlannedTest[], history: History): PlannedTest[] {
  const hasFailed = ({ result }: PlannedTest) =>
    history.isFailing(keyOf(result)) ||
    history.track(keyOf(result))?.outcomes[0] === 'i' ||
    history.isFailing(cleanUpKeyOf(result));
  const failed = batchesOf(tests).flatMap((batch) =>
    batch.some((test) => test.sharesState && hasFailed(test)) ? batch : batch.filter(hasFailed),
  );
  if (failed.length > 0) return failed.sort((a, b) => a.result.order - b.result.order);
  const cause =
    history.keys.length > 0 ? `none of the ${tests.length} tests failed when it last ran` : 'there is no history';
  throw new SetupError(`No test found: --last-failed was given, and ${cause}.`);
}

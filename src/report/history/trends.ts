import { digest } from '../../support/digest.js';
import { causeOf } from '../cause.js';
import type { RunResult, TestResult } from '../model.js';
import { type History, median, type Track } from './history.js';
import { isFailure, keyOf, outcomeOf } from './record.js';

// Much slower: twice the usual time, by a margin that a busy machine does not explain, with enough runs to know.
const SLOWER = { factor: 2, marginMs: 1000, samples: 3 };
const MOST_RUNS = 30;

/** Writes into the results what the history says of them. Call it before the run itself is added. */
export function addTrends(run: RunResult, history: History): void {
  for (const test of run.tests) label(test, history.track(keyOf(test)));
  if (history.runs.length > 0) run.earlierRuns = history.runs.slice(-MOST_RUNS);
}

function label(test: TestResult, track: Track | undefined): void {
  const outcome = outcomeOf(test);
  const wasFailing = isFailure(track?.last);
  if (track) test.recent = [...track.outcomes].reverse().join('');
  if (test.status === 'passed') {
    if (wasFailing) test.fixed = true;
    const usual = track && track.passingMs.length >= SLOWER.samples ? median(track.passingMs)! : Infinity;
    if (test.attempts.at(-1)!.durationMs >= Math.max(usual * SLOWER.factor, usual + SLOWER.marginMs))
      test.usualMs = usual;
  } else if (outcome) {
    test.cause = causeOf(test);
    if (test.status === 'flaky') return;
    test.trend = wasFailing ? 'known' : 'new';
    if (!wasFailing || !track?.lastFailure) return;
    test.failingSince = track.lastFailure.since;
    if (outcome !== 'i' && track.lastFailure.cause !== digest(test.cause, 8)) test.hasNewCause = true;
  }
}

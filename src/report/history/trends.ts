import { causeOf } from '../cause.js';
import type { BuildMark, RunResult, RunSummary, TestResult } from '../model.js';
import { type History, median, type Track } from './history.js';
import { causeKey, isFailure, keyOf, outcomeOf } from './record.js';

// Much slower: twice the usual time, by a margin that a busy machine does not explain, with enough runs to know.
const SLOWER = { factor: 2, marginMs: 1000, samples: 3 };
const MOST_RUNS = 30;

/** Writes into the results what the history says of them. Call it before the run itself is added. */
export function addTrends(run: RunResult, history: History): void {
  const places = new Map<BuildMark, number>();
  const placeOf = (mark: BuildMark) => places.get(mark) ?? places.set(mark, places.size).size - 1;
  for (const test of run.tests) {
    const track = history.track(keyOf(test));
    label(test, track);
    if (!track) continue;
    test.recent = [...track.outcomes].reverse().join('');
    test.recentIn = track.runs.toReversed().map(placeOf).join(' ');
  }
  if (places.size > 0) run.recentRuns = [...places.keys()];
  const earlier = ofBuilds(history.runs, run);
  if (earlier.length > 0) run.earlierRuns = earlier.slice(-MOST_RUNS);
}

/** Where builds have labels, a run without one was most likely someone's try at a few tests. */
function ofBuilds(runs: RunSummary[], current: BuildMark): RunSummary[] {
  const isLabelled = ({ build }: BuildMark) => build !== undefined;
  return [current, ...runs].some(isLabelled) ? runs.filter(isLabelled) : runs;
}

function label(test: TestResult, track: Track | undefined): void {
  const outcome = outcomeOf(test);
  const wasFailing = isFailure(track?.last);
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
    if (outcome !== 'i' && track.lastFailure.cause !== causeKey(test)) test.hasNewCause = true;
  }
}

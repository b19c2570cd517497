// Steps that the application has made much slower.
import type { Attempt, Step } from '../model.js';
import { duration } from '../text.js';
import { type Pair, pairUp } from './pairs.js';
import { ownMs, type Pass, withoutRepeats } from './pass.js';

// By a margin that a busy machine does not explain.
const SLOWER = { factor: 3, marginMs: 1500 };

/** Those that were slow in every one of the failed attempts. */
export function slowSteps(attempts: Attempt[], pass: Pass): string[] {
  if (pass.warm && !attempts.some(({ warm }) => warm)) return [];
  const [first = [], ...others] = attempts.map((attempt) => slowPairs(attempt, pass));
  return first
    .filter(({ index }) => others.every((pairs) => pairs.some((pair) => pair.index === index)))
    .map(({ step, past }) => `${step.title} took ${duration(past.ms)}, and now ${duration(ownMs(step))}`);
}

function slowPairs({ steps: all, scene }: Attempt, pass: Pass): Pair[] {
  const steps = withoutRepeats(all.slice(0, scene?.steps));
  const pairs = pairUp(steps, pass.steps);
  const slow = pairs.filter(
    ({ step, past, isEdited }) =>
      !step.failed && !isEdited && ownMs(step) >= Math.max(past.ms * SLOWER.factor, past.ms + SLOWER.marginMs),
  );
  // A step's time is explained by one inside it that is slow itself, or that the pass did not take.
  const usual = new Set(pairs.filter((pair) => !slow.includes(pair)).map(({ step }) => step));
  return slow.filter(({ step }) => steps.every((inner) => usual.has(inner) || !holds(step, inner)));
}

function holds(outer: Step, inner: Step): boolean {
  return (
    inner.depth > outer.depth && inner.startMs >= outer.startMs && inner.startMs <= outer.startMs + outer.durationMs
  );
}

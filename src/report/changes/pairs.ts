// Finds each step of a failed attempt in the pass. One of them may have steps that the other lacks: those of a class
// hook, or of a `signInOnce` that the other took from saved state.
import { createRequire } from 'node:module';
import type { Step } from '../model.js';
import { keysOf, type PastStep } from './pass.js';

const require = createRequire(import.meta.url);
const MOST_EDITS = 1000;

/** A step, and the same one in the pass. */
export interface Pair {
  step: Step;
  past: PastStep;
  /** Of `past`. */
  index: number;
  /** The test now wants something else of that element. */
  isEdited: boolean;
}

/** A step that the pass does not have is left out. */
export function pairUp(steps: Step[], past: PastStep[]): Pair[] {
  const keys = steps.map(keysOf);
  const aligned = align(
    past.map(({ title }) => title),
    keys.map(({ title }) => title),
  );
  let next = 0;
  return steps.flatMap((step, at) => {
    const { title, locator } = keys[at]!;
    const end = aligned.slice(at).find((each) => each !== undefined) ?? past.length;
    const edited = past.findIndex((each, index) => index >= next && index < end && locator && each.locator === locator);
    // A loop may have gone round more often.
    const repeated = past.findLastIndex((each, index) => index < next && each.title === title);
    const index = aligned[at] ?? (edited >= 0 ? edited : repeated);
    if (index < 0) return [];
    next = Math.max(next, index + 1);
    return { step, past: past[index]!, index, isEdited: past[index]!.title !== title };
  });
}

/** For each of `now`, its index in `before`. */
function align(before: string[], now: string[]): (number | undefined)[] {
  const { diffArrays } = require('diff') as typeof import('diff');
  const indexes: (number | undefined)[] = [];
  let next = 0;
  for (const { added, removed, value } of diffArrays(before, now, { maxEditLength: MOST_EDITS }) ?? []) {
    if (removed) next += value.length;
    else indexes.push(...value.map(() => (added ? undefined : next++)));
  }
  return indexes;
}

/**
 * When the failed attempt began to do only what the pass did. Requests and errors from before that have no like in the
 * pass. A page goes on with its own until the next step has left it.
 */
export function comparableFromMs(steps: Step[], pairs: Pair[]): number {
  const paired = new Set(pairs.map(({ step }) => step));
  const last = steps.findLastIndex((step) => paired.has(step));
  const extra = steps.slice(0, Math.max(0, last)).findLastIndex((step) => !paired.has(step));
  const following = extra < 0 ? undefined : steps[extra + 1]!;
  if (!following) return 0;
  return following.failed ? following.startMs : following.startMs + following.durationMs;
}

/** The same for the pass, as the number of its steps that had begun. `index` is that of the step that failed. */
export function comparableFromStep(pairs: Pair[], index: number): number {
  const paired = new Set(pairs.map((pair) => pair.index));
  const skipped = Array.from({ length: index }, (_, at) => paired.has(at)).lastIndexOf(false);
  return skipped < 0 ? 0 : skipped + 3;
}

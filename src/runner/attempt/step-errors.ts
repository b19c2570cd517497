// Names the error of each failed step, and tells those that the test caught from those that it failed for.
import { redact } from '../../log/secrets.js';
import type { Failure, Step } from '../../report/model.js';
import { toError } from '../../support/errors.js';

const LONGEST = 300;

export class StepErrors {
  /** The first line of each error that the test could have caught, by which it is known in a failure. */
  readonly #headlines = new Map<Step, string>();

  note(step: Step, thrown: unknown, { isAwaited }: { isAwaited: boolean }): void {
    const { name, message } = toError(thrown);
    if (isAwaited) this.#headlines.set(step, String(message).split('\n')[0]!);
    const [first = '', second] = redact(String(message)).split('\n');
    // The first line of our own errors only repeats the step's title.
    const cause = first.startsWith('Cannot ') && second ? second.trim() : first;
    step.error = (name === 'Error' ? cause : `${name}: ${cause}`).slice(0, LONGEST);
  }

  /** A loop may have caught the same error many times, so each failure is laid to the last step that threw it. */
  markCaught(steps: Step[], failures: Failure[]): void {
    const fatal = new Set<Step>();
    for (const { message } of failures) {
      const at = steps.findLastIndex((step) => !fatal.has(step) && this.#isTold(step, message));
      if (at >= 0) for (const step of [...failedAround(steps, at), ...failedWithin(steps, at)]) fatal.add(step);
    }
    for (const step of this.#headlines.keys()) if (!fatal.has(step)) step.caught = true;
  }

  #isTold(step: Step, message: string): boolean {
    const headline = this.#headlines.get(step);
    return headline !== undefined && message.includes(headline);
  }
}

/** The step and those around it, as far as they have failed with it. */
function failedAround(steps: Step[], at: number): Step[] {
  const chain = [steps[at]!];
  for (const step of steps.slice(0, at).reverse()) {
    if (step.depth >= chain.at(-1)!.depth) continue;
    if (!step.failed) break;
    chain.push(step);
  }
  return chain;
}

/** Its last inner step, and that one's last, whose errors it has put in its own words. */
function failedWithin(steps: Step[], at: number): Step[] {
  const { depth } = steps[at]!;
  const end = steps.findIndex((step, index) => index > at && step.depth <= depth);
  const last = steps.findLastIndex((step, index) => index > at && (end < 0 || index < end) && step.depth === depth + 1);
  return steps[last]?.failed ? [steps[last], ...failedWithin(steps, last)] : [];
}

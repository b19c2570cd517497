import { inspect } from 'node:util';
import { AssertionError } from 'chai';
import { callSite, command } from '../browser/steps/command.js';
import { CommandError, Skip } from '../browser/steps/errors.js';
import { currentCaller, noteAssertion, throwIfPhaseOver, withoutSteps } from '../browser/steps/phase.js';
import { InfrastructureError, messageOf } from '../support/errors.js';
import { pause, realNow } from '../support/real-time.js';
import { reachAndStay } from './stays.js';
import type { AssertionOptions } from './types.js';

const DEFAULT_TIMEOUT_MS = 5000;
const LONGEST_PAUSE_MS = 250;

/** Repeats `check` until it neither throws nor gives `false`, and gives its result. */
export function eventually<T>(check: () => T, options?: AssertionOptions): Promise<Awaited<T>> {
  const once = async (): Promise<Awaited<T>> => {
    const result = await check();
    if (result === false) throw new Error('it gave false');
    return result;
  };
  const site = callSite();
  const work = async (): Promise<Awaited<T>> => {
    if (typeof check !== 'function') throw new TypeError('it takes a function, as in eventually(() => expect(…)…)');
    const result = await reachAndStay(options, ({ timeout }) => repeat(once, timeout));
    if (result === true) noteAssertion({ check: 'hold', site });
    // A check that only asserts gives undefined.
    if (!result && result !== undefined)
      currentCaller()?.phase.options.warn(
        `eventually() passed on ${inspect(result)}, since only false or an error makes it try again. Compare the value, as in eventually(async () => (await rows.count()) > 0).`,
        site,
      );
    return result;
  };
  const fail = (after: string, lines: string[]) =>
    new AssertionError([`Expected the check to pass${after}`, ...lines].join('\n'));
  return command('wait for a check to pass', work, { fail, site });
}

/** For the user's own code. A try that has begun is finished, also past the timeout. */
export async function repeat<T>(
  attempt: () => Promise<T>,
  timeout = currentCaller()?.phase.options.waitMs ?? DEFAULT_TIMEOUT_MS,
): Promise<T> {
  if (!(timeout >= 0)) throw new TypeError(`timeout is a number of milliseconds, not ${timeout}`);
  const deadline = realNow() + timeout;
  for (let pauseMs = 20; ; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
    throwIfPhaseOver();
    try {
      return await withoutSteps(attempt);
    } catch (error) {
      if (error instanceof InfrastructureError || error instanceof Skip) throw error;
      if (realNow() >= deadline) throw new CommandError(messageOf(error).split('\n'), timeout);
    }
    await pause(Math.min(pauseMs, deadline - realNow()));
  }
}

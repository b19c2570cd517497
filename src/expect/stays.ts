import { CommandError } from '../browser/steps/errors.js';
import { throwIfPhaseOver } from '../browser/steps/phase.js';
import { checkOptions, type WaitOptions } from '../browser/waiting/wait.js';
import { pause, realNow } from '../support/real-time.js';
import type { AssertionOptions } from './types.js';

// Less than a turn of the waiting loop.
const WATCH_MS = 400;
const PAUSE_MS = 25;

/**
 * `reach` waits until the assertion holds. `watch` throws if it does not hold now and, if it can tell, at some time in
 * the next `ms`.
 */
export async function reachAndStay<T>(
  options: AssertionOptions | undefined,
  reach: (options: WaitOptions) => Promise<T>,
  watch: (ms: number) => Promise<unknown> = () => reach({ timeout: 0 }),
): Promise<T> {
  checkOptions(options, 'stays');
  const { timeout, stays = 0 } = options ?? {};
  if (!(Number.isFinite(stays) && stays >= 0)) throw new TypeError(`stays is a number of milliseconds, not ${stays}`);
  const result = await reach({ timeout });
  const end = realNow() + stays;
  for (let isLast = stays === 0; !isLast;) {
    throwIfPhaseOver();
    const began = realNow();
    isLast = began >= end;
    await watch(Math.max(0, Math.min(WATCH_MS, end - began))).catch((error: Error) => {
      if (!(error instanceof CommandError)) throw error;
      throw new CommandError([`it held, but did not stay so for ${stays} ms`, ...error.lines], undefined, error);
    });
    if (!isLast && realNow() - began < PAUSE_MS) await pause(PAUSE_MS);
  }
  return result;
}

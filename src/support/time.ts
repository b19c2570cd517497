import { clearTimeout, pause, realNow, setTimeout } from './real-time.js';

/** Settles as `work` does, or with the outcome of `onTimeout` after `ms`. The work itself is not cancelled. */
export async function within<T, L = never>(ms: number, work: PromiseLike<T>, onTimeout: () => L): Promise<T | L> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<void>((resolve) => (timer = setTimeout(resolve, Math.min(ms, 2 ** 31 - 1))));
  try {
    return await Promise.race([work, late.then(onTimeout)]);
  } finally {
    clearTimeout(timer);
  }
}

/** Whether `work` ends without an error before `ms` have passed. */
export function succeedsWithin(ms: number, work: Promise<unknown>): Promise<boolean> {
  const succeeded = work.then(() => true).catch(() => false);
  return within(ms, succeeded, () => false);
}

/** Calls `check` until it gives a value; `undefined` once `ms` have passed. */
export async function poll<T>(
  ms: number,
  check: () => Promise<T | undefined> | T | undefined,
  intervalMs = 20,
): Promise<T | undefined> {
  const deadline = realNow() + ms;
  for (;;) {
    const value = await check();
    if (value !== undefined || realNow() >= deadline) return value;
    await pause(intervalMs);
  }
}

export function seconds(ms: number): string {
  return `${(ms / 1000).toFixed(1)} s`;
}

// In another runner's process, a browser that was forgotten must not keep that process from ending.
import { AsyncLocalStorage } from 'node:async_hooks';
import { ignore } from './errors.js';
import { clearInterval, setInterval } from './real-time.js';

const AN_HOUR_MS = 3_600_000;

let background: AsyncLocalStorage<true> | undefined;
let workBegun = 0;

/** The processes and sockets that `work` opens will not keep this process alive. */
export function inBackground<T>(work: () => T): T {
  background ??= new AsyncLocalStorage();
  return background.run(true, work);
}

export function releaseIfInBackground(...handles: unknown[]): void {
  if (!background?.getStore()) return;
  for (const handle of handles) (handle as { unref?(): void } | null | undefined)?.unref?.();
}

/** For work that may be waiting for nothing but such a process or socket. */
export function keepingProcessAlive<T>(work: Promise<T>): Promise<T> {
  if (!background) return work;
  workBegun++;
  const timer = setInterval(ignore, AN_HOUR_MS);
  return work.finally(() => clearInterval(timer));
}

/** Grows with each call of `keepingProcessAlive`. */
export function activityCount(): number {
  return workBegun;
}

// In forEach(async …), an assertion may start only after a timer or a request of the test's own. If that test is a
// worker's last, the run would end first, and stay green.
import { createHook } from 'node:async_hooks';
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import type { ClientRequest } from 'node:http';
import { currentCaller, isUsersCode, type Phase } from '../../browser/steps/phase.js';
import { pause, realNow } from '../../support/real-time.js';

const LOOK_AGAIN_MS = 50;
const PRUNE_AT = 1000;

/** Node has no public way to ask a timer these. */
interface Timer extends NodeJS.Timeout {
  _idleTimeout: number;
  _repeat: number | null;
  _destroyed: boolean;
}

interface Leftover {
  phase: Phase;
  /** Whether it is worth waiting for until then. */
  isPending(deadline: number): boolean;
}

/** The timers, HTTP requests and child processes that tests have started and not waited for. */
export class Leftovers {
  #all: Leftover[] = [];
  #pruneAt = PRUNE_AT;
  #limitMs?: number;

  /** `limitMs` is the longest that `settle` waits. */
  watch(limitMs: number): void {
    if (this.#limitMs === undefined) this.#listen();
    this.#limitMs = limitMs;
  }

  /** Returns at once if there is none. */
  async settle(): Promise<void> {
    const deadline = realNow() + (this.#limitMs ?? 0);
    const hasPending = () => this.#all.some((each) => !each.phase.wasCutShort && each.isPending(deadline));
    while (hasPending() && realNow() < deadline) {
      await pause(LOOK_AGAIN_MS);
      // What follows from the last one needs a moment too.
      if (!hasPending()) await pause(LOOK_AGAIN_MS);
    }
    this.#all = [];
  }

  #listen(): void {
    const init = (_id: number, type: string, _trigger: number, timer: Timer) => {
      if (type !== 'Timeout' || timer._repeat !== null) return;
      const dueAt = realNow() + timer._idleTimeout;
      this.#add((deadline) => !timer._destroyed && timer.hasRef() && dueAt <= deadline);
    };
    createHook({ init }).enable();
    subscribe('undici:request:create', (message) => {
      const { request } = message as { request: { completed: boolean; aborted: boolean } };
      this.#add(() => !request.completed && !request.aborted);
    });
    subscribe('http.client.request.start', (message) => {
      const { request } = message as { request: ClientRequest & { res?: unknown } };
      this.#add(() => !request.res && !request.destroyed);
    });
    subscribe('child_process', (message) => {
      const child = (message as { process: ChildProcess }).process;
      this.#add(() => child.pid !== undefined && child.exitCode === null && child.signalCode === null);
    });
  }

  #add(isPending: Leftover['isPending']): void {
    const phase = currentCaller()?.phase;
    if (!phase || phase.options.isClassSetUp || !isUsersCode()) return;
    if (this.#all.length >= this.#pruneAt) {
      this.#all = this.#all.filter((each) => each.isPending(Infinity));
      this.#pruneAt = this.#all.length + PRUNE_AT;
    }
    this.#all.push({ phase, isPending });
  }
}

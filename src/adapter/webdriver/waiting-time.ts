// How long --steady may wait in one test or hook. That time does not count against Mocha's limit.
import type Mocha from 'mocha';
import { realNow } from '../../support/real-time.js';

/** Mocha's timer and its last check both ask `timeout()`, so the runnable gets one of its own. */
interface Timed {
  timeout(ms?: number | string): unknown;
  clearTimeout(): void;
  resetTimeout(): void;
  _timeoutError(ms: number): Error;
}

export class WaitingTime {
  /** The actions for which it has waited in vain. A loop that repeats one does not wait again. */
  readonly hopeless = new Set<string>();
  readonly #began = realNow();
  #runnable?: Timed;
  #waitedMs = 0;
  #waits = 0;
  #waitingSince = 0;

  /** `longestMs` is the `timeout` setting. */
  constructor(
    private readonly longestMs: number,
    runnable?: Mocha.Runnable,
  ) {
    this.#runnable = runnable as Timed | undefined;
  }

  /** For one action. A suite with a short limit expects quick answers. */
  get limitMs(): number {
    return Math.min(this.longestMs, this.#ownLimit() || Infinity);
  }

  /** Stops Mocha's clock while `work` runs. */
  async excuse<T>(work: () => Promise<T>): Promise<T> {
    if (this.#waits++ === 0) {
      this.#waitingSince = realNow();
      this.#runnable?.clearTimeout();
    }
    try {
      return await work();
    } finally {
      if (--this.#waits === 0) this.#restartTimer();
    }
  }

  /** A retry copies the runnable's limit, so it must be its own again. */
  end(): void {
    if (this.#runnable) for (const name of ['timeout', '_timeoutError']) Reflect.deleteProperty(this.#runnable, name);
    this.#runnable = undefined;
  }

  #restartTimer(): void {
    this.#waitedMs += realNow() - this.#waitingSince;
    const runnable = this.#runnable;
    if (!runnable) return;
    const { timeout, _timeoutError } = Object.getPrototypeOf(runnable) as Timed;
    const answerWith = (limit: (own: number) => number) => {
      runnable.timeout = (...ms) =>
        ms.length > 0 ? timeout.apply(runnable, ms) : this.#ownLimit() && limit(this.#ownLimit());
    };
    runnable._timeoutError = () => _timeoutError.call(runnable, this.#ownLimit());
    answerWith((own) => Math.max(1, this.#began + own + this.#waitedMs - realNow()));
    runnable.resetTimeout();
    answerWith((own) => own + this.#waitedMs);
  }

  /** 0 if there is none. */
  #ownLimit(): number {
    const runnable = this.#runnable;
    return runnable ? ((Object.getPrototypeOf(runnable) as Timed).timeout.call(runnable) as number) : 0;
  }
}

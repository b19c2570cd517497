import { clearTimeout, realNow, setTimeout } from '../../support/real-time.js';

/** The clock of one phase. A test can change its limit, and the debugger can stop it. */
export class TimeLimit {
  #timer?: NodeJS.Timeout;
  #limitMs = 0;
  #endsAt = 0;
  #isCancelled = false;

  constructor(
    limitMs: number,
    private readonly onTimeout: (limitMs: number) => void,
    private readonly options = { keepsProcessAlive: true },
  ) {
    this.set(limitMs);
  }

  set(limitMs: number, leftMs = limitMs): void {
    clearTimeout(this.#timer);
    this.#limitMs = limitMs;
    this.#endsAt = realNow() + leftMs;
    if (this.#isCancelled) return;
    this.#timer = setTimeout(() => this.onTimeout(limitMs), Math.min(Math.max(0, leftMs), 2 ** 31 - 1));
    if (!this.options.keepsProcessAlive) this.#timer.unref();
  }

  /** Stops the clock. Gives the function that starts it again. */
  suspend(): () => void {
    clearTimeout(this.#timer);
    const leftMs = this.#endsAt - realNow();
    return () => this.set(this.#limitMs, leftMs);
  }

  cancel(): void {
    this.#isCancelled = true;
    clearTimeout(this.#timer);
  }
}

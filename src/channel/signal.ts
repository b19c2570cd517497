import { within } from '../support/time.js';

/** Lets code wait for state that events change. */
export class Signal {
  readonly #waiters = new Set<() => void>();

  notify(): void {
    for (const waiter of [...this.#waiters]) waiter();
  }

  /** Resolves to whether `holds` came true in time. It may throw, to end the wait. */
  async until(holds: () => boolean, timeoutMs: number): Promise<boolean> {
    if (holds()) return true;
    let waiter!: () => void;
    const came = new Promise<boolean>((resolve, reject) => {
      waiter = () => {
        try {
          if (holds()) resolve(true);
        } catch (error) {
          reject(error);
        }
      };
    });
    this.#waiters.add(waiter);
    return within(timeoutMs, came, () => false).finally(() => this.#waiters.delete(waiter));
  }
}

import type { Signal } from './signal.js';

// A page can call off a navigation before the browser hears of it, and no event says so.
const REQUEST_MS = 500;

/** Which frames are on their way to another document. What a test asks next is about that one, not the old one. */
export class Navigations {
  readonly #pending = new Map<string, 'requested' | 'started'>();

  readonly #latest = new Map<string, string>();

  constructor(private readonly changed: Signal) {}

  get any(): boolean {
    return this.#pending.size > 0;
  }

  isPending(frameId: string): boolean {
    return this.#pending.has(frameId);
  }

  requested(frameId: string): void {
    if (!this.isPending(frameId)) this.#pending.set(frameId, 'requested');
  }

  /** An earlier navigation's end says nothing of a later one. */
  calledOff(frameId: string, id: string): void {
    if (this.#latest.get(frameId) === id) this.ended(frameId);
  }

  started(frameId: string, id?: string | null): void {
    if (id) this.#latest.set(frameId, id);
    this.#pending.set(frameId, 'started');
  }

  /** Its response is complete. If no document comes of that soon, none will. */
  answered(frameId: string, id: string): void {
    if (this.#latest.get(frameId) === id) this.#pending.set(frameId, 'requested');
  }

  /** The request turned out to need no new document. */
  stayed(frameId: string): void {
    if (this.#pending.get(frameId) === 'requested') this.ended(frameId);
  }

  ended(frameId: string): void {
    this.#latest.delete(frameId);
    if (this.#pending.delete(frameId)) this.changed.notify();
  }

  /** `check` throws if the wait has become pointless. */
  async arrival(frameId: string, check: () => void): Promise<void> {
    const hasArrived = () => {
      check();
      return !this.isPending(frameId);
    };
    while (!(await this.changed.until(hasArrived, REQUEST_MS))) this.stayed(frameId);
  }
}

import { types } from 'node:util';
import { ignore } from '../../support/errors.js';
import { notYet } from './after.js';

const MOST_OTHERS_SHOWN = 5;

/** Keeps the first request or response that fits, and the others for the message if none does. */
export class FirstFit<T> {
  readonly #others: string[] = [];
  #found?: Promise<T>;

  /** `fits` is the user's function, so what it throws is the outcome. */
  offer(line: string, fits: () => unknown, take: () => T | Promise<T>): void {
    if (this.#found) return;
    try {
      const verdict = fits();
      if (types.isPromise(verdict)) throw new TypeError('the function must answer at once, and cannot be async');
      if (verdict) this.#found = Promise.resolve(take());
      else this.#others.push(`  ${line}`);
    } catch (error) {
      this.#found = Promise.reject(error);
      this.#found.catch(ignore);
    }
  }

  /** For a turn of a wait. */
  async result(noneFits: string, noneCame: string): Promise<T> {
    const others = this.#others.slice(-MOST_OTHERS_SHOWN);
    return this.#found ?? notYet(others.length > 0 ? `${noneFits}; the last were:` : noneCame, ...others);
  }
}

import type { Batch } from './batches.js';

/** A batch holds the locks of all its tests, from its class's set-up to its clean-up. */
export class Locks {
  readonly #held = new Set<string>();
  readonly #waiting: (() => void)[] = [];

  areFree(batch: Batch): boolean {
    return this.#held.size === 0 || !namesOf(batch).some((name) => this.#held.has(name));
  }

  take(batch: Batch): void {
    for (const name of namesOf(batch)) this.#held.add(name);
  }

  release(batch: Batch): void {
    for (const name of namesOf(batch)) this.#held.delete(name);
    for (const wake of this.#waiting.splice(0)) wake();
  }

  nextRelease(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }
}

function namesOf(batch: Batch): string[] {
  return batch.flatMap(({ facts }) => facts.locks ?? []);
}

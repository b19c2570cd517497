import { isDeepStrictEqual } from 'node:util';

/** The body of an action's latest successful response. */
export class ResourceStore<Model = unknown> {
  #model?: Model;
  #newestCall = 0;
  readonly #listeners = new Set<(model: Model, previous: Model | undefined) => void>();

  /** `undefined` until the first response. */
  get model(): Model | undefined {
    return this.#model;
  }

  /** Calls `listener` whenever the model changes. Gives the function that stops that. */
  on(_event: 'change', listener: (model: Model, previous: Model | undefined) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** @internal A slow answer to an older call does not replace a newer one. */
  take(id: number, model: Model): void {
    if (id < this.#newestCall) return;
    const previous = this.#model;
    this.#newestCall = id;
    if (isDeepStrictEqual(model, previous)) return;
    this.#model = model;
    for (const listener of [...this.#listeners]) listener(model, previous);
  }
}

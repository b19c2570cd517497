import type { Context, MessageListener } from '../../channel/channel.js';
import { ignore } from '../../support/errors.js';
import { bundle } from '../../support/package.js';

/** A bundle in all of a user's documents, present and future, and the latest call to it. */
export class LastingScript {
  #remove?: () => Promise<void>;
  #changes: Promise<unknown> = Promise.resolve();

  /** The bundle `name` leaves its object in the window's property `global`. */
  constructor(
    private readonly context: Context,
    private readonly name: string,
    private readonly global: string,
    private readonly listener?: MessageListener,
  ) {}

  /** `call` is a method call on that object, which may use `send`. */
  replace(call: string): Promise<void> {
    const { name, global } = this;
    return this.#inTurn(async () => {
      const source = `(send) => { if (!window.${global}) (${bundle(name)})(); return window.${global}.${call}; }`;
      // The new one first, so that no document starts without.
      const removeOld = this.#remove;
      this.#remove = await this.context.addScript(source, this.listener);
      await removeOld?.();
    });
  }

  /** Makes a last call in the documents that have the bundle. */
  end(call: string): Promise<void> {
    return this.#inTurn(async () => {
      if (!this.#remove) return;
      await this.#remove();
      this.#remove = undefined;
      const removeLast = await this.context.addScript(`() => window.${this.global}?.${call}`);
      await removeLast();
    });
  }

  #inTurn(change: () => Promise<void>): Promise<void> {
    const result = this.#changes.then(change);
    this.#changes = result.catch(ignore);
    return result;
  }
}

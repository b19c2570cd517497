import type { Target } from './context/target.js';
import { setHeld } from './input/held.js';
import { keyName, showChord } from './input/keyboard.js';
import { commandOn } from './steps/command.js';

/** A window's keyboard. A key that is down counts for all input until `up`, or the end of the test. */
export class Keyboard {
  readonly #target: Target;

  /** @internal */
  constructor(target: Target) {
    this.#target = target;
  }

  down(key: string): Promise<void> {
    return commandOn(this.#target, `hold ${showChord(key)}`, () => this.#set(key, true));
  }

  up(key: string): Promise<void> {
    return commandOn(this.#target, `release ${showChord(key)}`, () => this.#set(key, false));
  }

  #set(key: string, isDown: boolean): Promise<void> {
    return setHeld(this.#target, { key: keyName(key, this.#target.userContext) }, isDown);
  }
}

import type { Script } from '../model.js';
import type { PageObject } from './page-objects.js';

export interface Helper {
  lines: string[];
  /** The page that it leaves open. */
  page?: PageObject;
}

/** What one pass over a group of tests has written, and what that needs. */
export class Pass {
  readonly bodies = new Map<Script, string[]>();
  /** By name. One that is being written has no value yet. */
  readonly helpers = new Map<string, Helper | undefined>();
  /** Imports and helper functions. */
  readonly needs = new Set<string>();
  readonly pageUses = new Set<string>();
  /** By method name. */
  readonly usersOfSelenium = new Set<string>();
  /** Each window's variable, by its Selenese name. The main window has none. */
  readonly handles = new Map<string, string | undefined>();
  readonly #calls = new Map<string, Set<string>>();
  readonly #shadowed = new Set<string>();
  readonly #everShadowed = new Set<string>();

  noteCall(caller: string, helper: string): void {
    this.#calls.set(caller, (this.#calls.get(caller) ?? new Set<string>()).add(helper));
  }

  /** With all that it calls. */
  methodsOf(test: string): Set<string> {
    const methods = new Set([test]);
    for (const method of methods) for (const helper of this.#calls.get(method) ?? []) methods.add(helper);
    return methods;
  }

  /** SelBlocks puts such variables back afterwards, which converted code does not. */
  shadow(names: string[], hasValue: (name: string) => boolean): void {
    for (const name of names) {
      if (this.#shadowed.has(name) || (hasValue(name) && !this.#everShadowed.has(name)))
        throw new Error(`"${name}" hides another variable of that name. Rename one of them.`);
      this.#shadowed.add(name);
      this.#everShadowed.add(name);
    }
  }

  /** By default, all. */
  unshadow(names = [...this.#shadowed]): void {
    for (const name of names) this.#shadowed.delete(name);
  }
}

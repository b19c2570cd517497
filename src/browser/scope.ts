import { evaluate, type PageFunction } from './actions/evaluate.js';
import { inside, type Naming } from './context/naming.js';
import { parseFindable, type RelativeLocator } from './context/relative.js';
import type { LocatorInput, Target } from './context/target.js';
import { type InPage, Locator } from './locator.js';
import { commandOn } from './steps/command.js';

/** A document to find things in: a window's own, or a frame's. Like a locator, it is found again at every use. */
export class Scope {
  readonly #target: Target;
  readonly #naming: Naming;

  /** @internal */
  static ofFrame(frame: Locator): Scope {
    const { target, naming } = frame.contentDocument();
    return new Scope(target, naming);
  }

  /** @internal */
  constructor(target: Target, naming: Naming) {
    this.#target = target;
    this.#naming = naming;
  }

  find(locator: LocatorInput | RelativeLocator): Locator {
    const { step, text } = parseFindable(locator, this.#target);
    return new Locator({ ...this.#target, query: [step] }, inside(this.#naming, text));
  }

  frame(locator: LocatorInput | Locator): Scope {
    return Scope.ofFrame(locator instanceof Locator ? locator : this.find(locator));
  }

  /**
   * Runs `fn` in the page and gives its result, after waiting for it if it is a promise. A locator among the arguments
   * arrives as its element. A function among them stays here, and the page can call it back.
   */
  evaluate<Args extends unknown[], Result>(
    fn: (...args: InPage<Args>) => Result,
    ...args: Args
  ): Promise<Awaited<Result>>;
  evaluate<Result = unknown>(expression: string): Promise<Result>;
  evaluate(fn: PageFunction, ...args: unknown[]): Promise<unknown> {
    return commandOn(this.#target, 'evaluate a script', () => evaluate(this.#target, fn, args));
  }

  /** For code that reports through a callback: `fn` gets `done` after its arguments, and calls it with the result. */
  evaluateAsync<Result = unknown, Args extends unknown[] = []>(
    fn: (...args: [...InPage<Args>, done: (result: Result) => void]) => unknown,
    ...args: Args
  ): Promise<Result> {
    return commandOn(
      this.#target,
      'evaluate a script',
      () => evaluate(this.#target, fn, args, true) as Promise<Result>,
    );
  }

  /** @internal The same scope, whose locators are named after the fields of the page object `owner`. */
  ownedBy(owner: object): Scope {
    return new Scope({ ...this.#target, page: owner }, { ...this.#naming, owner });
  }
}

import { command } from './command.js';
import { evaluate, type PageFunction } from './evaluate.js';
import { Locator } from './locator.js';
import { inside, type Naming } from './naming.js';
import { type LocatorInput, locatorText, parseLocator, type Target } from './target.js';

/** What a function in the page receives for these arguments. */
export type InPage<Args extends unknown[]> = {
  [K in keyof Args]: Args[K] extends Locator
    ? HTMLElement
    : Args[K] extends (...args: infer P) => infer R
      ? (...args: P) => Promise<Awaited<R>>
      : Args[K];
};

/** A document to find things in: a window's own, or a frame's. Like a locator, it is found again at every use. */
export class Scope {
  readonly #target: Target;
  readonly #naming: Naming;

  /** @internal */
  constructor(target: Target, naming: Naming) {
    this.#target = target;
    this.#naming = naming;
  }

  find(locator: LocatorInput): Locator {
    return new Locator(
      { ...this.#target, query: [parseLocator(locator, this.#target.user)] },
      inside(this.#naming, locatorText(locator)),
    );
  }

  frame(locator: LocatorInput | Locator): Scope {
    return (locator instanceof Locator ? locator : this.find(locator)).asFrame();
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
    return command('evaluate a script', () => evaluate(this.#target, fn, args));
  }

  /** For code that reports through a callback: `fn` gets `done` after its arguments, and calls it with the result. */
  evaluateAsync<Result = unknown, Args extends unknown[] = []>(
    fn: (...args: [...InPage<Args>, done: (result: Result) => void]) => unknown,
    ...args: Args
  ): Promise<Result> {
    return command('evaluate a script', () => evaluate(this.#target, fn, args, true) as Promise<Result>);
  }

  /** @internal The same scope, whose locators are named after the fields of `owner`. */
  ownedBy(owner: object): Scope {
    return new Scope(this.#target, { ...this.#naming, owner });
  }
}

import type { MouseButton } from '../channel/channel.js';
import type { Goal, OptionChoice, Point, QueryStep } from '../injected/protocol.js';
import { click, type PointerOptions, setChecked } from './actions/click.js';
import { evaluate } from './actions/evaluate.js';
import { isVisible, read } from './actions/read.js';
import { elementScreenshot, type ScreenshotOptions } from './actions/screenshot.js';
import { select } from './actions/select.js';
import { enterText, fill, pressKeyIn, typeInto } from './actions/text-fields.js';
import { upload } from './actions/upload.js';
import { type LocatorFilter, parseFilter } from './context/filter.js';
import { describeTarget, inside, nameOf, type Naming } from './context/naming.js';
import { registerSubject } from './context/subject.js';
import { type LocatorInput, locatorText, parseLocator, type Target } from './context/target.js';
import { drag } from './input/drag.js';
import { command, type StepHandle } from './steps/command.js';
import { Wait, type WaitOptions } from './waiting/wait.js';

/** What a function in the page receives for these arguments. */
export type InPage<Args extends unknown[]> = {
  [K in keyof Args]: Args[K] extends Locator
    ? HTMLElement
    : Args[K] extends (...args: infer P) => infer R
      ? (...args: P) => Promise<Awaited<R>>
      : Args[K];
};

/** A way to find elements. It holds none: they are found again at every use. */
export class Locator {
  readonly #target: Target;
  readonly #naming: Naming;

  /** @internal */
  constructor(target: Target, naming: Naming) {
    this.#target = target;
    this.#naming = naming;
    registerSubject(this, { kind: 'elements', target, path: naming.path, describe: () => this.toString() });
  }

  toString(): string {
    return describeTarget(this.#target, this.#naming);
  }

  find(locator: LocatorInput): Locator {
    return new Locator(
      this.#with(parseLocator(locator, this.#target.user)),
      inside(this.#naming, locatorText(locator)),
    );
  }

  /** From 0; negative counts from the end. */
  nth(index: number): Locator {
    if (!Number.isInteger(index)) throw new TypeError(`nth() takes a whole number, not ${index}.`);
    return this.#narrow({ nth: index }, `.nth(${index})`);
  }

  first(): Locator {
    return this.#narrow({ nth: 0 }, '.first()');
  }

  last(): Locator {
    return this.#narrow({ nth: -1 }, '.last()');
  }

  filter(filter: LocatorFilter): Locator {
    const { step, call } = parseFilter(filter, this.#target.user);
    return this.#narrow(step, call);
  }

  /** How many match now. To wait for a number, use `expect(locator).to.have.count(n)`. */
  count(): Promise<number> {
    return this.#read('count', { kind: 'read', what: 'count' });
  }

  /** A locator for each element that matches now. */
  all(): Promise<Locator[]> {
    return this.#do('list', undefined, async (wait) => {
      const length = await read<number>(wait, { kind: 'read', what: 'count' });
      return Array.from({ length }, (_, index) => this.nth(index));
    });
  }

  click(options?: PointerOptions & { button?: MouseButton }): Promise<void> {
    return this.#do('click', options, (wait) => click(wait, options?.button ?? 'left', 1, options));
  }

  doubleClick(options?: PointerOptions): Promise<void> {
    return this.#do('double-click', options, (wait) => click(wait, 'left', 2, options));
  }

  rightClick(options?: PointerOptions): Promise<void> {
    return this.#do('right-click', options, (wait) => click(wait, 'right', 1, options));
  }

  hover(options?: PointerOptions): Promise<void> {
    return this.#do('hover over', options, (wait) => click(wait, 'left', 0, options));
  }

  /** Replaces the value. */
  fill(text: string, options?: WaitOptions): Promise<void> {
    return this.#enter('fill', text, options, fill);
  }

  /** Sends key after key, at the caret if the element has the focus, and otherwise at its end. */
  type(text: string, options?: WaitOptions): Promise<void> {
    return this.#enter('type into', text, options, typeInto);
  }

  /** A key, such as `Enter`, `a` or `Control+Shift+ArrowLeft`. */
  press(key: string, options?: WaitOptions): Promise<void> {
    const isCharacter = Array.from(key).length === 1;
    return this.#do(`press ${isCharacter ? 'a key' : key} in`, options, (wait, step) =>
      pressKeyIn(wait, key, () => (step.title = `press ${key} in ${this.toString()}`)),
    );
  }

  /** By label, or by `{ value }` or `{ index }`. A list chooses several. */
  select(option: OptionChoice | OptionChoice[], options?: WaitOptions): Promise<void> {
    return this.#do(`select ${JSON.stringify(option)} in`, options, (wait) => select(wait, this, option, options));
  }

  check(options?: PointerOptions): Promise<void> {
    return this.#do('check', options, (wait) => setChecked(wait, true, options));
  }

  uncheck(options?: PointerOptions): Promise<void> {
    return this.#do('uncheck', options, (wait) => setChecked(wait, false, options));
  }

  /** Relative paths start at the project root. */
  upload(files: string | string[], options?: WaitOptions): Promise<void> {
    return this.#do(`upload ${[files].flat().join(', ')} to`, options, (wait) => upload(wait, [files].flat()));
  }

  /** `from` and `to` are in pixels from each element's top left corner. */
  dragTo(destination: Locator | LocatorInput, options: WaitOptions & { from?: Point; to?: Point } = {}): Promise<void> {
    const other =
      destination instanceof Locator
        ? destination
        : new Locator({ ...this.#target, query: [] }, { path: '' }).find(destination);
    return command(`drag ${this.toString()} to ${other.toString()}`, () =>
      drag(new Wait(this.#target, options), other.#target, options),
    );
  }

  /** The text that a person sees, with white space collapsed. */
  text(options?: WaitOptions): Promise<string> {
    return this.#read('read the text of', { kind: 'read', what: 'text' }, options);
  }

  /** The text of each element that matches now. */
  texts(): Promise<string[]> {
    return this.#read('read the texts of', { kind: 'read', what: 'texts' });
  }

  value(options?: WaitOptions): Promise<string> {
    return this.#read('read the value of', { kind: 'read', what: 'value' }, options);
  }

  attribute(name: string, options?: WaitOptions): Promise<string | null> {
    return this.#read(`read the attribute ${name} of`, { kind: 'attribute', name }, options);
  }

  /** Answers at once: `false` if nothing matches. */
  isVisible(): Promise<boolean> {
    return this.#do('look at', undefined, isVisible);
  }

  isEnabled(options?: WaitOptions): Promise<boolean> {
    return this.#read('look at', { kind: 'read', what: 'isEnabled' }, options);
  }

  isChecked(options?: WaitOptions): Promise<boolean> {
    return this.#read('look at', { kind: 'read', what: 'isChecked' }, options);
  }

  /** A PNG image. */
  screenshot(options?: Pick<ScreenshotOptions, 'path'> & WaitOptions): Promise<Buffer> {
    return this.#do('take a screenshot of', options, (wait) => elementScreenshot(wait, options?.path));
  }

  /** Like `browser.evaluate`, with the element as the first argument. */
  evaluate<Args extends unknown[], Result>(
    fn: (element: HTMLElement, ...args: InPage<Args>) => Result,
    ...args: Args
  ): Promise<Awaited<Result>> {
    return this.#do(
      'evaluate a script on',
      undefined,
      () => evaluate(this.#target, fn, [this, ...args]) as Promise<Awaited<Result>>,
    );
  }

  /** @internal The document in this frame element. */
  contentDocument(): { target: Target; naming: Naming } {
    const { frames, query } = this.#target;
    return {
      target: { ...this.#target, frames: [...frames, query], query: [] },
      naming: { path: `frame(${this.#naming.path})`, owner: this.#naming.owner },
    };
  }

  /** @internal A part of this element that no locator string can name. */
  part(step: QueryStep, text: string): Locator {
    return new Locator(this.#with(step), inside(this.#naming, text));
  }

  /** @internal The same locator, from which others are named after the fields of `owner`. */
  ownedBy(owner: object): Locator {
    return new Locator(this.#target, { ...this.#naming, owner });
  }

  #with(step: QueryStep): Target {
    return { ...this.#target, query: [...this.#target.query, step] };
  }

  #narrow(step: QueryStep, call: string): Locator {
    const derived = () => nameOf(this.#target, this.#naming)?.concat(call);
    return new Locator(this.#with(step), { path: this.#naming.path + call, owner: this.#naming.owner, derived });
  }

  #do<T>(
    verb: string,
    options: WaitOptions | undefined,
    work: (wait: Wait, step: StepHandle) => Promise<T>,
  ): Promise<T> {
    return command(`${verb} ${this.toString()}`, (step) => work(new Wait(this.#target, options), step), {
      target: this.#target,
      locator: this.#naming.path,
    });
  }

  #read<T>(verb: string, goal: Goal, options?: WaitOptions): Promise<T> {
    return this.#do(verb, options, (wait) => read<T>(wait, goal));
  }

  #enter(verb: string, text: string, options: WaitOptions | undefined, enter: typeof fill): Promise<void> {
    return this.#do(verb, options, async (_, step) => {
      const shown = await enterText(this.#target, text, options, enter);
      step.title += `: ${shown}`;
    });
  }
}

import type { MouseButton } from '../channel/channel.js';
import type { Goal, OptionChoice, Point, QueryStep } from '../injected/protocol.js';
import { addSecret } from '../log/secrets.js';
import { command, type StepHandle } from './command.js';
import { newHold } from './engine.js';
import { evaluate } from './evaluate.js';
import { drag } from './drag.js';
import { existingFiles } from './files.js';
import { press, type Press } from './input.js';
import { chordSteps, fill, focus, keyName, sendKeys, typeText } from './keyboard.js';
import { describeTarget, inside, nameOf, type Naming } from './naming.js';
import { type InPage, Scope } from './scope.js';
import { elementScreenshot, type ScreenshotOptions } from './screenshot.js';
import { registerSubject } from './subject.js';
import { type LocatorInput, locatorText, parseLocator, showMatch, type Target, toTextMatch } from './target.js';
import { Wait, type WaitOptions } from './wait.js';

export interface PointerOptions extends WaitOptions {
  /** In pixels from the element's top left corner. By default, its middle. */
  position?: Point;
  modifiers?: ('Alt' | 'Control' | 'ControlOrMeta' | 'Meta' | 'Shift')[];
}

export interface LocatorFilter {
  /** A part of the element's text. */
  text?: string | RegExp;
  notText?: string | RegExp;
  /** Something inside the element. */
  has?: LocatorInput;
  visible?: boolean;
}

const FILTER_KEYS = ['text', 'notText', 'has', 'visible'];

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
    const entries = Object.entries(filter) as [string, string | undefined][];
    // A filter that asks for nothing would let any element through.
    if (entries.length === 0 || entries.some(([key, value]) => !FILTER_KEYS.includes(key) || value === undefined)) {
      throw new TypeError(
        `filter() takes values for ${FILTER_KEYS.join(', ')}; it was given { ${entries.map(([key, value]) => `${key}: ${value}`).join(', ')} }.`,
      );
    }
    const [text, notText] = [filter.text, filter.notText].map((each) =>
      each === undefined ? each : toTextMatch(each),
    );
    const has = filter.has === undefined ? undefined : [parseLocator(filter.has, this.#target.user)];
    return this.#narrow(
      { filter: { text, notText, has, visible: filter.visible } },
      `.filter({ ${entries.map(([key, value]) => `${key}: ${showMatch(value!)}`).join(', ')} })`,
    );
  }

  /** How many match now. To wait for a number, use `expect(locator).to.have.count(n)`. */
  count(): Promise<number> {
    return this.#read('count', { kind: 'read', what: 'count' });
  }

  /** A locator for each element that matches now. */
  all(): Promise<Locator[]> {
    return this.#do('list', undefined, async (wait) => {
      const length = (await wait.reach({ kind: 'read', what: 'count' })).value as number;
      return Array.from({ length }, (_, index) => this.nth(index));
    });
  }

  click(options?: PointerOptions & { button?: MouseButton }): Promise<void> {
    return this.#do('click', options, (wait) => press(wait, this.#press(options?.button ?? 'left', 1, options)));
  }

  doubleClick(options?: PointerOptions): Promise<void> {
    return this.#do('double-click', options, (wait) => press(wait, this.#press('left', 2, options)));
  }

  rightClick(options?: PointerOptions): Promise<void> {
    return this.#do('right-click', options, (wait) => press(wait, this.#press('right', 1, options)));
  }

  hover(options?: PointerOptions): Promise<void> {
    return this.#do('hover over', options, (wait) => press(wait, this.#press('left', 0, options)));
  }

  /** Replaces the value. */
  fill(text: string, options?: WaitOptions): Promise<void> {
    return this.#enter('fill', text, options, (wait) => fill(wait, text));
  }

  /** Sends key after key, at the caret if the element has the focus, and otherwise at its end. */
  type(text: string, options?: WaitOptions): Promise<void> {
    return this.#enter('type into', text, options, async (wait) => {
      const { stop } = await focus(wait);
      await typeText(wait, text, stop.frame);
    });
  }

  /** A key, such as `Enter`, `a` or `Control+Shift+ArrowLeft`. */
  press(key: string, options?: WaitOptions): Promise<void> {
    const isCharacter = Array.from(key).length === 1;
    return this.#do(`press ${isCharacter ? 'a key' : key} in`, options, async (wait, step) => {
      const steps = chordSteps(key, this.#target.user);
      const { secret, stop } = await focus(wait);
      if (!secret) step.title = `press ${key} in ${this.toString()}`;
      await sendKeys(wait, steps, stop.frame);
    });
  }

  /** By label, or by `{ value }` or `{ index }`. A list chooses several. */
  select(option: OptionChoice | OptionChoice[], options?: WaitOptions): Promise<void> {
    return this.#do(`select ${JSON.stringify(option)} in`, options, async (wait) => {
      const choices = [option].flat();
      if (!choices.every((each) => typeof each === 'string' || typeof each === 'object'))
        throw new TypeError('an option is a label, { value } or { index }');
      await wait.reach({ kind: 'select', choices });
    });
  }

  check(options?: PointerOptions): Promise<void> {
    return this.#setChecked(true, options);
  }

  uncheck(options?: PointerOptions): Promise<void> {
    return this.#setChecked(false, options);
  }

  /** Relative paths start at the project root. */
  upload(files: string | string[], options?: WaitOptions): Promise<void> {
    return this.#do(`upload ${[files].flat().join(', ')} to`, options, async (wait) => {
      const paths = existingFiles([files].flat(), this.#target.user.settings.root);
      await wait.until(async () => {
        const stop = (await wait.route()).at(-1)!;
        const { id, expression } = newHold();
        await wait.ask(stop, { kind: 'hold', as: 'upload', id, files: paths.length });
        await stop.frame.setFiles(expression, stop.world, paths);
      });
    });
  }

  /** `from` and `to` are in pixels from each element's top left corner. */
  dragTo(destination: Locator | LocatorInput, options: WaitOptions & { from?: Point; to?: Point } = {}): Promise<void> {
    const other =
      destination instanceof Locator
        ? destination
        : new Scope({ ...this.#target, query: [] }, { path: '' }).find(destination);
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
    return this.#do('look at', undefined, async (wait) => {
      const frames = this.#target.frames.map((query, depth) => ({
        ...this.#target,
        query,
        frames: this.#target.frames.slice(0, depth),
      }));
      for (const frame of frames)
        if (!(await new Wait(frame).reach({ kind: 'read', what: 'isVisible' })).value) return false;
      return (await wait.reach({ kind: 'read', what: 'isVisible' })).value as boolean;
    });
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

  /** @internal */
  asFrame(): Scope {
    const { frames, query } = this.#target;
    return new Scope(
      { ...this.#target, frames: [...frames, query], query: [] },
      { path: `frame(${this.#naming.path})`, owner: this.#naming.owner },
    );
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
    return this.#do(verb, options, async (wait) => {
      const { value, secret } = await wait.reach(goal);
      if (secret && goal.kind === 'read' && goal.what === 'value') addSecret(value as string);
      return value as T;
    });
  }

  /** The text joins the step's title only once the field is known not to be for a password. */
  #enter(
    verb: string,
    text: string,
    options: WaitOptions | undefined,
    work: (wait: Wait) => Promise<void>,
  ): Promise<void> {
    return this.#do(verb, options, async (wait, step) => {
      if (typeof text !== 'string')
        throw new TypeError(`the text must be a string, not ${text === null ? 'null' : typeof text}`);
      wait.onSecret = () => addSecret(text);
      await work(wait);
      step.title += `: ${wait.sawSecret ? '***' : JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}…` : text)}`;
    });
  }

  #press(button: MouseButton, presses: number, { position, modifiers = [] }: PointerOptions = {}): Press {
    return { button, presses, position, modifiers: modifiers.map((key) => keyName(key, this.#target.user)) };
  }

  #setChecked(checked: boolean, options?: PointerOptions): Promise<void> {
    return this.#do(checked ? 'check' : 'uncheck', options, async (wait) => {
      await press(wait, { ...this.#press('left', 1, options), unlessChecked: checked });
      await wait.reach({ kind: 'assert', condition: { is: 'toggled', wanted: checked }, negated: false });
    });
  }
}

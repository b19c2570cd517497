import type { MouseButton } from '../channel/channel.js';
import type { Box, Goal, OptionChoice, Point, QueryStep } from '../injected/protocol.js';
import { click, POINTER_KEYS, type PointerOptions, setChecked, tap } from './actions/click.js';
import { evaluate } from './actions/evaluate.js';
import { boxInWindow } from './actions/place.js';
import { isVisible, read } from './actions/read.js';
import { elementScreenshot, type ScreenshotOptions } from './actions/screenshot.js';
import { select } from './actions/select.js';
import { enterText, fill, paste, pressKeyIn, setFocus, typeInto } from './actions/text-fields.js';
import { upload } from './actions/upload.js';
import type { UploadFile } from './context/files.js';
import { type LocatorFilter, parseFilter } from './context/filter.js';
import { describeTarget, inside, nameOf, type Naming } from './context/naming.js';
import { checkSameDocument, parseFindable, type RelativeLocator } from './context/relative.js';
import { registerSubject } from './context/subject.js';
import type { LocatorInput, Target } from './context/target.js';
import { drag } from './input/drag.js';
import { showChord } from './input/keyboard.js';
import { addTypedSecret, showKeys } from './input/strokes.js';
import { command, commandOn, type StepHandle } from './steps/command.js';
import { currentCaller } from './steps/phase.js';
import { type ActionOptions, checkOptions, Wait, type WaitOptions } from './waiting/wait.js';

const FORCED = ' (forced)';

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

  find(locator: LocatorInput | RelativeLocator): Locator {
    const { step, text } = parseFindable(locator, this.#target);
    return new Locator(this.#with(step), inside(this.#naming, text));
  }

  /** What this or the other matches. A string starts at the top of this one's document. */
  or(locator: Locator | LocatorInput): Locator {
    const other = this.#sibling(locator);
    checkSameDocument(this.#target, other.#target, 'or()');
    return this.#narrow({ or: other.#target.query }, `.or(${other.#naming.path})`);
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
    const { step, call } = parseFilter(filter, this.#target.userContext);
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
    const keys = [...POINTER_KEYS, 'button'];
    return this.#do('click', options, (wait) => click(wait, options?.button ?? 'left', 1, options), keys);
  }

  doubleClick(options?: PointerOptions): Promise<void> {
    return this.#do('double-click', options, (wait) => click(wait, 'left', 2, options), POINTER_KEYS);
  }

  rightClick(options?: PointerOptions): Promise<void> {
    return this.#do('right-click', options, (wait) => click(wait, 'right', 1, options), POINTER_KEYS);
  }

  hover(options?: PointerOptions): Promise<void> {
    return this.#do('hover over', options, (wait) => click(wait, 'left', 0, options), POINTER_KEYS);
  }

  /** With a finger. */
  tap(options?: PointerOptions): Promise<void> {
    return this.#do('tap', options, (wait) => tap(wait, options), POINTER_KEYS);
  }

  focus(options?: WaitOptions): Promise<void> {
    return this.#do('focus', options, (wait) => setFocus(wait, true));
  }

  /** Takes the focus away from it. */
  blur(options?: WaitOptions): Promise<void> {
    return this.#do('blur', options, (wait) => setFocus(wait, false));
  }

  /** Scrolls as little as it must. */
  scrollIntoView(options?: WaitOptions): Promise<void> {
    return this.#do('scroll to', options, async (wait) => void (await wait.until(() => boxInWindow(wait, 'scroll'))));
  }

  /** Replaces the value. */
  fill(text: string, options?: ActionOptions): Promise<void> {
    return this.#enter('fill', text, options, fill);
  }

  clear(options?: ActionOptions): Promise<void> {
    return this.#do('clear', options, (wait) => fill(wait, ''), ['force']);
  }

  /** Sends key after key, `delay` ms apart: at the caret if the element has the focus, and otherwise at its end. */
  type(text: string, options?: ActionOptions & { delay?: number }): Promise<void> {
    return this.#enter('type into', text, options, (wait) => typeInto(wait, text, options?.delay), 'delay');
  }

  /** Where `type` would type. The clipboard stays as it is. */
  paste(text: string, options?: ActionOptions): Promise<void> {
    return this.#enter('paste into', text, options, paste);
  }

  /** A key, such as `Enter`, `a` or `Control+Shift+ArrowLeft`. */
  press(key: string, options?: ActionOptions): Promise<void> {
    const work = (wait: Wait, step: StepHandle) =>
      pressKeyIn(wait, key, () => (step.title = this.#title(`press ${showKeys(key)} in`, options)));
    return this.#do(`press ${showChord(key)} in`, options, work, ['force']);
  }

  /** By label, or by `{ value }` or `{ index }`. A list chooses several. */
  select(option: OptionChoice | OptionChoice[], options?: ActionOptions): Promise<void> {
    const work = (wait: Wait) => select(wait, this, option, { timeout: options?.timeout });
    return this.#do(`select ${JSON.stringify(option)} in`, options, work, ['force']);
  }

  check(options?: PointerOptions): Promise<void> {
    return this.#do('check', options, (wait) => setChecked(wait, true, options), POINTER_KEYS);
  }

  uncheck(options?: PointerOptions): Promise<void> {
    return this.#do('uncheck', options, (wait) => setChecked(wait, false, options), POINTER_KEYS);
  }

  /** To a file field, or to whatever opens a file chooser when it is clicked. Relative paths start at the project root. */
  upload(files: UploadFile | UploadFile[], options?: ActionOptions): Promise<void> {
    const list = [files].flat();
    const names = list.map((file) => (typeof file === 'string' ? file : file?.name)).join(', ');
    return this.#do(`upload ${names} to`, options, (wait) => upload(wait, list), ['force']);
  }

  /** `from` and `to` are in pixels from each element's top left corner. */
  dragTo(
    destination: Locator | LocatorInput,
    options: ActionOptions & { from?: Point; to?: Point } = {},
  ): Promise<void> {
    const other = this.#sibling(destination);
    return commandOn(
      this.#target,
      `drag ${this.toString()} to ${other.toString()}${options.force ? FORCED : ''}`,
      () => {
        checkOptions(options, 'force', 'from', 'to');
        for (const end of [this.#target, other.#target]) currentCaller()?.step?.uses?.(end, 'acts');
        return drag(new Wait(this.#target, options), other.#target, options);
      },
    );
  }

  /** The text that a person sees, with white space collapsed. */
  text(options?: WaitOptions): Promise<string> {
    return this.#read('read the text of', { kind: 'read', what: 'text' }, options);
  }

  /** The text as WebDriver gives it: with its line breaks, and in the case that CSS shows. */
  innerText(options?: WaitOptions): Promise<string> {
    return this.#read('read the inner text of', { kind: 'read', what: 'innerText' }, options);
  }

  /** The text of each element that matches now. */
  texts(): Promise<string[]> {
    return this.#read('read the texts of', { kind: 'read', what: 'texts' });
  }

  value(options?: WaitOptions): Promise<string> {
    return this.#read('read the value of', { kind: 'read', what: 'value' }, options);
  }

  /** The values of a select's chosen options. */
  values(options?: WaitOptions): Promise<string[]> {
    return this.#read('read the values of', { kind: 'read', what: 'values' }, options);
  }

  /** Where it is now, in CSS pixels from the window's top left corner. It does not scroll. */
  box(options?: WaitOptions): Promise<Box> {
    return this.#do('measure', options, async (wait) => (await wait.until(() => boxInWindow(wait, 'whole')))!);
  }

  /** Its part of the accessibility tree, as indented text. */
  outline(options?: WaitOptions): Promise<string> {
    return this.#read('read the outline of', { kind: 'read', what: 'outline' }, options);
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
    return this.#do('take a screenshot of', options, (wait) => elementScreenshot(wait, options?.path), ['path']);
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

  #sibling(locator: Locator | LocatorInput): Locator {
    return locator instanceof Locator
      ? locator
      : new Locator({ ...this.#target, query: [] }, { path: '' }).find(locator);
  }

  #title(verb: string, options?: ActionOptions): string {
    return `${verb} ${this.toString()}${options?.force ? FORCED : ''}`;
  }

  /** `keys` are its options beside `timeout`. */
  #do<T>(
    verb: string,
    options: ActionOptions | undefined,
    work: (wait: Wait, step: StepHandle) => Promise<T>,
    keys: string[] = [],
    onSecret?: () => void,
  ): Promise<T> {
    const checked = (step: StepHandle) => {
      checkOptions(options, ...keys);
      return work(new Wait(this.#target, options, onSecret), step);
    };
    return command(this.#title(verb, options), checked, { target: this.#target, locator: this.#naming.path });
  }

  #read<T>(verb: string, goal: Goal, options?: WaitOptions): Promise<T> {
    return this.#do(verb, options, (wait) => read<T>(wait, goal));
  }

  #enter(verb: string, text: string, options: ActionOptions | undefined, enter: typeof fill, ...keys: string[]) {
    const work = async (wait: Wait, step: StepHandle) => {
      const shown = await enterText(wait, text, enter);
      step.title += `: ${shown}`;
    };
    return this.#do(verb, options, work, ['force', ...keys], () => addTypedSecret(text));
  }
}

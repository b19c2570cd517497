import { targetOf } from '../../browser/context/subject.js';
import { chordSteps, sendKeys, typeText } from '../../browser/input/keyboard.js';
import type { Locator } from '../../browser/locator.js';
import { CommandError, PageStuckError } from '../../browser/steps/errors.js';
import { notYet } from '../../browser/waiting/after.js';
import { about, Wait, type WaitOptions } from '../../browser/waiting/wait.js';
import type { Frame } from '../../channel/channel.js';
import type { Exit, FieldGoal, FieldPart, FieldState, PopupState } from '../../injected/protocol.js';
import { keyOf, unknownField } from './keys.js';
import type { FormModel } from './model.js';

// How long a list may take to close.
const CLOSING_MS = 500;

export function partOf(root: Locator, { path }: { path: string[] }, part?: FieldPart): Locator {
  const step = { strategy: 'form:field', value: JSON.stringify({ path, part }) };
  return root.part(step, `field ${keyOf(path)}${describe(part)}`);
}

function describe(part?: FieldPart): string {
  if (part === undefined || part === 'face') return '';
  if (part === 'clearer') return ', its clear button';
  if ('option' in part) return `, option ${part.option + 1}`;
  if ('offered' in part) return `, option ${JSON.stringify(part.offered)}`;
  return 'remover' in part ? `, the remove button of ${JSON.stringify(part.remover)}` : ', the space around it';
}

/** One field of a form while it is filled in. Like a locator, it is found again at every use. */
export class FieldHandle {
  readonly key: string;
  #frame?: Frame;

  constructor(
    readonly model: FormModel,
    readonly path: string[],
    readonly options?: WaitOptions,
  ) {
    this.key = keyOf(path);
  }

  part(which?: FieldPart): Locator {
    return partOf(this.model.root, this, which);
  }

  /** Waits until `check` accepts the field as it is then, and gives it. */
  look(check?: (field: FieldState) => void): Promise<FieldState> {
    return this.model.look(({ fields }) => {
      const field = fields.find(({ path }) => keyOf(path) === this.key);
      if (!field) throw unknownField(fields, this.path);
      check?.(field);
      return field;
    }, this.options);
  }

  /** Has the page do `task`, until `check` accepts the answer. */
  ask<T>(task: FieldGoal['task'], check?: (answer: T) => void, options = this.options): Promise<T> {
    const wait = this.#wait(options);
    return wait.until(async () => {
      const frameQuery = (await wait.route()).at(-1)!;
      const mayBeGone = task === 'leave' || task === 'blur';
      if (mayBeGone && (await wait.ask(frameQuery, { kind: 'read', what: 'count' })).value !== 1) return undefined as T;
      const { value } = await wait
        .ask(frameQuery, { kind: 'field', path: this.path, task })
        .catch(about(`"${this.key}"`));
      this.#frame = frameQuery.frame;
      check?.(value as T);
      return value as T;
    });
  }

  /** As `ask`, for what need not happen. */
  async happensWithin<T>(timeout: number, task: FieldGoal['task'], check?: (answer: T) => void): Promise<boolean> {
    try {
      await this.ask(task, check, { timeout });
      return true;
    } catch (error) {
      if (error instanceof CommandError && !(error instanceof PageStuckError)) return false;
      throw error;
    }
  }

  /** Keys go to where the last task has put the focus. */
  async press(key: string, times = 1): Promise<void> {
    const wait = this.#wait();
    for (let count = 0; count < times; count++)
      await sendKeys(wait, chordSteps(key, wait.target.userContext), this.#frame);
  }

  type(text: string): Promise<void> {
    return typeText(this.#wait(), text, this.#frame);
  }

  /** Commits the field as a person does who goes on to something else, and closes its pop-up. */
  async leave({ hasPopup }: FieldState): Promise<void> {
    const exit = await this.ask<Exit | undefined>('leave');
    if (!exit) return;
    if (exit === 'Escape') await this.press(exit);
    else await this.part({ level: exit.level }).click({ position: exit.position });
    await this.ask('blur');
    // A list that is opened again while it closes may finish closing all the same.
    if (hasPopup)
      await this.happensWithin<PopupState>(CLOSING_MS, 'popup', ({ isOpen }) => isOpen && notYet('it is open'));
  }

  cannotBeEmptied(): CommandError {
    return new CommandError([`"${this.key}" offers no way to choose nothing`]);
  }

  #wait(options = this.options): Wait {
    return new Wait(targetOf(this.model.root)!, options);
  }
}

import { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Locator } from '../../browser/locator.js';
import type { Scope } from '../../browser/scope.js';
import { CommandError } from '../../browser/steps/errors.js';
import { NotYet, Wait } from '../../browser/waiting/wait.js';
import { unknownName } from '../../support/nearest.js';
import { pause } from '../../support/real-time.js';
import type { CoreSession } from '../core/session.js';
import { Mismatch, type Row } from '../model.js';
import { withInnerSize } from '../scripts.js';
import { substitute } from '../variables.js';
import { ACTIONS } from './actions.js';
import { CHECKS } from './checks.js';
import { nativeLocator } from './locators.js';

export interface Step {
  ide: IdeSession;
  /** With variables put in. */
  target: string;
  value: string;
  /** As written. */
  row: IdeRow;
  /** The target's first match, once there is one. */
  element(): Promise<Locator>;
}

export type IdeRow = Pick<Row, 'command' | 'target' | 'value' | 'fallbacks' | 'opensWindow'>;
export type IdeCommand = (step: Step) => unknown;

const PROMISE_ONLY = `(result) => {
  if (typeof result?.then === 'function') return result;
  throw new Error('executeAsyncScript must return a promise, and gave ' + result);
}`;

const COMMANDS: Record<string, IdeCommand> = { ...ACTIONS, ...CHECKS };

export function ideCommand(name: string): IdeCommand {
  if (!Object.hasOwn(COMMANDS, name))
    throw new Error(unknownName('command', name, Object.keys(COMMANDS)).replace(/ Known: .*/s, ''));
  return COMMANDS[name]!;
}

/** Selenium IDE's commands, which wait for their element and send real input. Variables and dialogs are `core`'s. */
export class IdeSession {
  browser: Browser;
  frames: Scope[] = [];
  hasSetSize = false;
  /** A window's handle is `window-` and its index here. */
  readonly windows: Browser[];

  constructor(readonly core: CoreSession) {
    this.browser = Browser.of(core.link.userContext, core.link.home);
    this.windows = [this.browser];
  }

  get scope(): Scope {
    return this.frames.at(-1) ?? this.browser;
  }

  handleOf(window: Browser): string {
    if (!this.windows.includes(window)) this.windows.push(window);
    return `window-${this.windows.indexOf(window)}`;
  }

  find(locator: string): Locator {
    return this.scope.find(nativeLocator(locator));
  }

  async run(row: IdeRow): Promise<void> {
    const { core } = this;
    const command = ideCommand(row.command);
    if (core.speed > 0) await pause(core.allow(core.speed));
    const [target, value] = [substitute(row.target, core.variables), substitute(row.value, core.variables)];
    const act = () =>
      command({ ide: this, target, value, row, element: () => this.#element(target, row.fallbacks ?? []) });
    if (!row.opensWindow) return void (await act());
    const timeout = Math.max(row.opensWindow.timeout, core.link.userContext.settings.timeout);
    const window = await this.browser.popup(act, { timeout });
    core.variables[row.opensWindow.variable] = this.handleOf(window);
  }

  /** `${name}` is passed as a value, not pasted into the script. */
  script(body: string, mustGivePromise = false): Promise<unknown> {
    const names: string[] = [];
    const source = (this.hasSetSize ? withInnerSize(body) : body).replace(
      /\$\{([\w$]+)((?:[.[][^{}]*)?)\}/g,
      (_, name: string, rest: string) => `arguments[${names.push(name) - 1}]${rest}`,
    );
    const values = names.map((name) => JSON.stringify(this.core.variables[name]) ?? 'undefined');
    const call = (kind: string) => `(${kind} () {${source}\n}).call(window, ${values.join()})`;
    if (!mustGivePromise || /\bawait\b/.test(source)) return this.scope.evaluate(call('async function'));
    return this.scope.evaluate(`(${PROMISE_ONLY})(${call('function')})`);
  }

  async isTrue(condition: string): Promise<boolean> {
    return (await this.script(`return !!(${condition.replace(/;\s*$/, '')}\n)`)) === true;
  }

  /** Tries until `whyNot` has no objection. */
  async until(whyNot: () => Promise<string | undefined>, timeout?: number): Promise<void> {
    let objection: string | undefined;
    const turn = async () => {
      objection = undefined;
      objection = await whyNot();
      if (objection !== undefined) throw new NotYet({ found: [objection] });
    };
    await new Wait(targetOf(this.browser)!, { timeout }).until(turn).catch((error: unknown) => {
      throw error instanceof CommandError && objection !== undefined ? new Mismatch(objection) : error;
    });
  }

  async #element(target: string, fallbacks: string[]): Promise<Locator> {
    const primary = this.find(target).first();
    if (fallbacks.length === 0) return primary;
    const isThere = (locator: Locator, timeout?: number) =>
      new Wait(targetOf(locator)!, { timeout }).reach({ kind: 'attribute', name: 'id' }).then(
        () => true,
        (error: unknown) => (error instanceof CommandError ? false : Promise.reject(error)),
      );
    if (await isThere(primary)) return primary;
    for (const fallback of fallbacks.map((each) => substitute(each, this.core.variables))) {
      if (
        !/^(id|name|css|xpath|link|linkText|partialLinkText)=|^\/\//.test(fallback) ||
        !(await isThere(this.find(fallback).first(), 0))
      )
        continue;
      this.core.link.userContext.report(
        'warn',
        'test',
        `${target} was not found, so its fallback ${fallback} was used.`,
      );
      return this.find(fallback).first();
    }
    throw new Error(`no element matches ${target}, nor any of its fallbacks: ${fallbacks.join(', ')}`);
  }
}

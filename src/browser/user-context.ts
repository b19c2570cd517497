import {
  type Channel,
  type Context,
  type ContextListener,
  type Dialog,
  type DialogAnswer,
  lacking,
  type Tab,
} from '../channel/channel.js';
import type { BrowserSettings, Settings } from '../config/settings.js';
import type { Extensions } from '../extensions/types.js';
import type { LogLevel } from '../log/logger.js';
import { Engine } from './engine.js';
import { Traffic } from './traffic.js';

export interface UserContextOptions {
  settings: Pick<
    Settings,
    'root' | 'baseUrl' | 'timeout' | 'navigationTimeout' | 'userExtensions' | 'snapshots' | 'updateSnapshots'
  >;
  browser: BrowserSettings;
  extensions: Extensions;
  /** Use the browser's profile as it is. */
  persistent?: boolean;
}

export interface DialogPlan {
  answer: DialogAnswer;
  seen?: Dialog;
}

/** One user's time in a browser: a context, and what has happened in it. Each of its windows is a `Browser`. */
export class UserContext implements ContextListener {
  /** Where events go: to the report of the test that is running. */
  report: (level: LogLevel, source: string, text: string) => void = () => {};
  /** The test that is running. `file` is its spec, from the project root. */
  test?: {
    file: string;
    /** A breakpoint. */
    pause(): Promise<void>;
    attach(name: string, data: unknown, fileName?: string): void;
    /** For an error that no `await` of the test will meet. */
    fail(error: unknown): void;
  };
  readonly traffic = new Traffic(this);
  readonly dialogPlans: DialogPlan[] = [];
  /** Messages of dialogs that nobody had asked for. */
  readonly strayDialogs: string[] = [];
  /** Takes over the dialogs that no `acceptDialog` or `dismissDialog` is waiting for. */
  answerUnplanned?: (dialog: Dialog) => DialogAnswer;
  onConsole?: (text: string, tab?: Tab) => void;
  onRequestFailed?: (text: string) => void;
  isOver = false;
  #pageErrors: { text: string; id?: string }[] = [];

  static async begin(channel: Channel, options: UserContextOptions): Promise<UserContext> {
    const { extensions, browser, persistent = false } = options;
    const needs = {
      pageScripts: extensions.pageScripts.length > 0,
      timeZone: browser.timeZone,
      locale: browser.locale,
      userAgent: browser.userAgent,
    };
    for (const feature of Object.keys(needs) as (keyof typeof needs)[]) {
      if (needs[feature] && channel.lacks.has(feature)) throw lacking(channel, feature);
    }
    const engine = new Engine(extensions.locators, channel.isSocket);
    const context = await channel.newContext({
      engine: engine.installer(engine.defaultWorld),
      pageScripts: extensions.pageScripts,
      persistent,
    });
    return new UserContext(channel, context, engine, options);
  }

  private constructor(
    readonly channel: Channel,
    readonly context: Context,
    readonly engine: Engine,
    readonly options: UserContextOptions,
  ) {
    context.listener = this;
  }

  get settings(): UserContextOptions['settings'] {
    return this.options.settings;
  }

  /** The first window that is still open, or a new one. */
  async mainTab(): Promise<Tab> {
    return (await this.context.tabs())[0] ?? this.context.newTab();
  }

  /** The uncaught errors since the last call. */
  takePageErrors(): string[] {
    return this.#pageErrors.splice(0).map(({ text }) => text);
  }

  end(): Promise<void> {
    this.isOver = true;
    return this.context.close();
  }

  pageError(text: string, id?: string): void {
    if (this.#pageErrors.length < 100) this.#pageErrors.push({ text, id });
  }

  pageErrorWithdrawn(id: string): void {
    this.#pageErrors = this.#pageErrors.filter((error) => error.id !== id);
  }

  console(level: LogLevel, text: string, tab?: Tab): void {
    this.onConsole?.(text, tab);
    this.report(level, 'console', text);
  }

  requestFailed(text: string): void {
    this.onRequestFailed?.(text);
    this.report('warn', 'network', text);
  }

  dialog(dialog: Dialog): DialogAnswer {
    const plan = this.dialogPlans.find(({ seen }) => !seen);
    if (plan) plan.seen = dialog;
    const answer = plan?.answer ?? this.answerUnplanned?.(dialog) ?? { accept: dialog.type === 'beforeunload' };
    const isStray = !plan && !this.answerUnplanned && !answer.accept;
    if (isStray) this.strayDialogs.push(dialog.message);
    this.report(
      isStray ? 'warn' : 'info',
      'dialog',
      `${answer.accept ? 'Accepted' : 'Dismissed'} ${dialog.type ?? 'dialog'} ${JSON.stringify(dialog.message)}`,
    );
    return answer;
  }
}

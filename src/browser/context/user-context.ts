import { type Channel, type Context, lacking, type Tab } from '../../channel/channel.js';
import type { Exchange } from '../../channel/exchanges.js';
import type { BrowserSettings, Settings } from '../../config/settings.js';
import type { Extensions } from '../../extensions/types.js';
import type { LogLevel } from '../../log/logger.js';
import { bundle } from '../../support/package.js';
import { succeedsWithin } from '../../support/time.js';
import { Traffic } from '../network/traffic.js';
import { Engine } from './engine.js';
import { PageEvents } from './page-events.js';

const UNDO_MS = 10_000;
// A renderer grows with every page that it has shown.
const MOST_WARM_TESTS = 50;
const NOT_RESET = 'left a page that could not be reset';

export interface UserContextOptions {
  settings: Pick<
    Settings,
    | 'root'
    | 'baseUrl'
    | 'timeout'
    | 'testTimeout'
    | 'navigationTimeout'
    | 'userExtensions'
    | 'snapshots'
    | 'testIdAttribute'
    | 'updateSnapshots'
    | 'animations'
    | 'specs'
    | 'tasks'
    | 'pages'
  >;
  browser: BrowserSettings;
  extensions: Extensions;
  /** Use the browser's profile as it is. */
  persistent?: boolean;
  /** With `persistent`: a suite's own WebDriver drives the browser. */
  guest?: boolean;
  /** It may be reset for the next test, where the channel can. */
  warm?: boolean;
}

/** What a browser may ask of the test that is using it. */
export interface RunningTest {
  /** Its spec, from the project root. */
  file: string;
  log(level: LogLevel, source: string, text: string): void;
  requested?(exchange: Exchange): void;
  /** A breakpoint. */
  pause(): Promise<void>;
  attach(name: string, data: unknown, fileName?: string): void;
  /** For an error that no `await` of the test will meet. */
  fail(error: unknown): void;
}

/** One user's windows, cookies and storage in a browser, and what happens in them. Each window is a `Browser`. */
export class UserContext {
  readonly traffic: Traffic;
  /** Each gets something out of a window's way, and gives whether there was anything. */
  readonly blockerHandlers = new Set<(tab: Tab) => Promise<boolean>>();
  readonly #undoing = new Map<() => unknown, boolean>();
  #test?: RunningTest;
  #isOver = false;

  static async open(channel: Channel, options: UserContextOptions): Promise<UserContext> {
    const { extensions, browser, settings, persistent = false, guest, warm } = options;
    const needs = {
      pageScripts: extensions.pageScripts.length > 0,
      timeZone: browser.timeZone,
      locale: browser.locale,
      userAgent: browser.userAgent,
    };
    for (const feature of Object.keys(needs) as (keyof typeof needs)[]) {
      if (needs[feature] && channel.lacks.has(feature)) throw lacking(channel, feature);
    }
    const own = settings.animations === 'skip' ? [`(${bundle('animations')})()`] : [];
    const isEarly = !channel.lacks.has('pageScripts');
    const engine = new Engine(extensions.locators, channel.isSocket, settings.testIdAttribute, isEarly ? [] : own);
    const events = new PageEvents();
    const context = await channel.newContext({
      listener: events,
      engine: engine.installer(engine.defaultWorld),
      pageScripts: [...(isEarly ? own : []), ...extensions.pageScripts],
      persistent,
      guest,
      warm,
    });
    return new UserContext(channel, context, engine, events, options);
  }

  private constructor(
    readonly channel: Channel,
    readonly context: Context,
    readonly engine: Engine,
    readonly events: PageEvents,
    readonly options: UserContextOptions,
    /** How many tests have used its context before. */
    readonly earlierTests = 0,
  ) {
    this.traffic = new Traffic(channel, context, options.settings.baseUrl, (error) => this.#test?.fail(error));
    events.on('log', (...line) => this.#test?.log(...line));
    events.on('request', (exchange) => this.#test?.requested?.(exchange));
  }

  get settings(): UserContextOptions['settings'] {
    return this.options.settings;
  }

  /** The first window that is still open, or a new one. */
  async mainTab(): Promise<Tab> {
    return (await this.context.tabs())[0] ?? this.context.newTab();
  }

  get test(): RunningTest | undefined {
    return this.#test;
  }

  /** No command may use it any more. */
  get isOver(): boolean {
    return this.#isOver;
  }

  beginTest(test: RunningTest): void {
    this.#test = test;
  }

  /** For a change that must not reach the next test. Most go with the context. A function counts once. */
  atTestEnd(undo: () => unknown, { outlastsContext = false } = {}): void {
    this.#undoing.set(undo, outlastsContext);
  }

  /** Gives false if it is not certain that all is undone. */
  undoChanges(contextGoesOn = true): Promise<boolean> {
    const undoing = [...this.#undoing].filter(([, outlastsContext]) => contextGoesOn || outlastsContext).reverse();
    this.#undoing.clear();
    this.blockerHandlers.clear();
    const undoAll = async () => {
      for (const [undo] of undoing) await undo();
    };
    return succeedsWithin(UNDO_MS, undoAll());
  }

  endTest(): void {
    this.#test = undefined;
  }

  report(level: LogLevel, source: string, text: string): void {
    this.events.emit('log', level, source, text);
  }

  /** Gives the UserContext that takes over its warm context, or else what its test did to prevent that. */
  async reset(): Promise<UserContext | string> {
    this.#isOver = true;
    const { context } = this;
    const footprint = context.footprint!;
    if (this.earlierTests + 1 >= MOST_WARM_TESTS) footprint.cannotUndo(`was the last of ${MOST_WARM_TESTS} in one`);
    const events = new PageEvents();
    const undo = async () => {
      if (!(await this.traffic.reset(true)) || !(await this.undoChanges())) footprint.cannotUndo(NOT_RESET);
    };
    const hasChanges = this.#undoing.size > 0 || this.traffic.isInUse;
    const reset = () => context.reset!(events, hasChanges ? undo : undefined);
    if (!footprint.obstacle && !(await succeedsWithin(UNDO_MS, reset()))) footprint.cannotUndo(NOT_RESET);
    if (!footprint.obstacle)
      return new UserContext(this.channel, context, this.engine, events, this.options, this.earlierTests + 1);
    await this.traffic.reset(false);
    await this.undoChanges(false);
    return footprint.obstacle;
  }

  /** For one that goes with its whole browser, and so needs no `close`. */
  abandon(): void {
    this.#isOver = true;
  }

  close(): Promise<void> {
    this.#isOver = true;
    return this.context.close();
  }
}

// The executor behind one of the suite's drivers, from build() to quit().
import type { Target } from '../../browser/context/target.js';
import type { UserContext } from '../../browser/context/user-context.js';
import type { Tab } from '../../channel/channel.js';
import { ELEMENT_KEY } from '../../channel/webdriver/wire.js';
import type { Query } from '../../injected/protocol.js';
import { type Executor, isBrowserLost } from '../../session/selenium.js';
import { ignore } from '../../support/errors.js';
import { withNameHelper } from '../../support/function-source.js';
import { userFrames } from '../../support/stack.js';
import { WINDOW_OF, type WindowSource } from '../browser-of.js';
import { NEEDS_DEVTOOLS, WINDOW_IS_CLOSED } from '../own-driver.js';
import type { TestRecorder } from '../test-recorder.js';
import { ACTING, depthAfter, isReading, isUndoable, titleOf } from './commands.js';
import { calls, withOwnSocket } from './driver-calls.js';
import { elementId, Elements } from './elements.js';
import { FieldTypes } from './field-types.js';
import type { DriverRequest, WireCommand } from './intercept.js';
import type { KeptBrowser } from './kept-browser.js';
import { matchFor } from './matches.js';
import { SteadyAction, type SteadyOptions } from './steady.js';

export interface LeaseOptions {
  request: DriverRequest;
  browser: Promise<KeptBrowser>;
  recorder: TestRecorder;
  root: string;
  steady?: Omit<SteadyOptions, 'browser' | 'elements' | 'fieldTypes'>;
  onCommand(): void;
  /** A command has failed with this error because the browser is gone. */
  onLoss(error: Error): void;
  onQuit(): Promise<void>;
}

export class Lease implements WindowSource {
  /** The names of the commands that it has sent. */
  readonly used = new Set<string>();
  #isUndoable = true;
  #hasQuit = false;
  /** The browser then ends, and that is no loss. */
  #hasClosedLastWindow = false;
  #browser?: KeptBrowser;
  #handle = '';
  #frameDepth = 0;
  #lastQuery: Query = [];
  #lastSite = new Error();
  readonly #elements = new Elements();
  readonly #fieldTypes = new FieldTypes();
  readonly ready: Promise<KeptBrowser>;

  constructor(private readonly options: LeaseOptions) {
    this.ready = options.browser.then((browser) => {
      this.#handle = browser.handle;
      this.#browser = browser;
      return browser;
    });
  }

  get browser(): KeptBrowser | undefined {
    return this.#browser;
  }

  /** Whether its browser can serve another driver. */
  get isReusable(): boolean {
    if (withOwnSocket.has(this)) return false;
    return this.#isUndoable && this.#browser?.key !== undefined && this.#browser.userContext !== undefined;
  }

  get tab(): Tab | undefined {
    return this.#browser?.tab(this.#handle);
  }

  /** What its latest command was about, if that is in the top document. */
  get lastQuery(): Query {
    return this.#lastQuery;
  }

  /** The window that the driver is on, if Selenaut can reach it. */
  get target(): Target | undefined {
    const [{ tab }, userContext] = [this, this.#browser?.userContext];
    return tab && userContext && { userContext, tab, frames: [], query: this.#lastQuery };
  }

  [WINDOW_OF](): { userContext: UserContext; tab: Tab } {
    if (this.#hasQuit) throw new Error('browserOf() was given a driver that has quit.');
    if (!this.#browser)
      throw new Error('browserOf() was given a driver that has not started yet. Put await before build().');
    const [{ userContext }, tab] = [this.#browser, this.tab];
    if (!userContext) throw new Error(NEEDS_DEVTOOLS);
    if (!tab) throw new Error(WINDOW_IS_CLOSED);
    return { userContext, tab };
  }

  defineCommand(...definition: Parameters<Executor['defineCommand']>): void {
    this.ready.then((browser) => executorOf(browser).defineCommand(...definition), ignore);
  }

  async execute(command: WireCommand): Promise<unknown> {
    const { recorder, request } = this.options;
    const browser = await this.ready;
    if (this.#hasQuit) throw new request.errors.NoSuchSessionError!('invalid session id');
    const [name, parameters] = [command.getName(), withNameHelper({ ...command.getParameters() })];
    if (name === 'quit') {
      this.#hasQuit = true;
      await this.options.onQuit();
      return null;
    }
    this.options.onCommand();
    const before = this.target;
    if (before) await recorder.current.beforeUse(before.userContext, () => Promise.resolve(before.tab));
    this.used.add(name);
    this.#isUndoable &&= isUndoable(name, parameters);
    const site = this.#siteOf(command);
    const what = this.#elements.describe(parameters);
    let title = titleOf(name, what);
    const step = recorder.current.beginStep({ title, depth: 0, site, locator: 'url' in parameters ? undefined : what });
    this.#lastQuery = this.#frameDepth > 0 ? [] : this.#elements.queryFor(name, parameters);
    const query = this.#lastQuery;
    let failed = true;
    let answer: unknown;
    try {
      const send = async (id?: string) => {
        if (name === 'sendKeysToElement')
          title = `${titleOf(name, what)}: ${await this.#fieldTypes.shownText(browser, id ?? elementId(parameters.id)!, parameters.text)}`;
        return executorOf(browser).execute(
          withParameters(command, { ...parameters, ...(id && { id: { [ELEMENT_KEY]: id } }) }),
        );
      };
      const { steady } = this.options;
      const parts = { browser, elements: this.#elements, fieldTypes: this.#fieldTypes };
      // In a `driver.wait`, the suite does its own waiting, and has its own time for that.
      answer = await (steady && ACTING.includes(name) && !calls.get(command)?.isPolled
        ? new SteadyAction({ ...steady, ...parts }, name, parameters, title, site).run(send)
        : send());
      failed = false;
      this.#elements.note(name, parameters, answer);
      this.#frameDepth = depthAfter(name, parameters, this.#frameDepth);
      if (name === 'switchToWindow') this.#handle = await browser.send<string>('GET', '/window');
      if (name === 'close' && Array.isArray(answer)) this.#hasClosedLastWindow = answer.length === 0;
      return answer;
    } catch (error) {
      step.threw?.(error, { isAwaited: true });
      if (!this.#hasClosedLastWindow && (browser.userContext?.channel.isLost || isBrowserLost(error as Error)))
        this.options.onLoss(error as Error);
      throw error;
    } finally {
      step.end(title, failed);
      const target = this.target && { ...this.target, query };
      const match = step.matched && (await matchFor(name, target, answer));
      if (match) step.matched?.(match);
      if (target && !isReading(name)) await step.after?.(target);
    }
  }

  /** A command that driver.wait repeats from a timer has only the library on its stack. */
  #siteOf(command: WireCommand): Error {
    const site = calls.get(command)?.site;
    if (site && userFrames(site.stack, this.options.root).length > 0) this.#lastSite = site;
    return this.#lastSite;
  }
}

function executorOf(
  browser: KeptBrowser,
): { execute(command: WireCommand): Promise<unknown> } & Pick<Executor, 'defineCommand'> {
  return browser.started.driver.getExecutor() as ReturnType<typeof executorOf>;
}

/** An executor takes out of a command the parameters that go into its path, so each try needs them anew. */
function withParameters(command: WireCommand, parameters: object): WireCommand {
  return (command as WireCommand & { setParameters(parameters: object): WireCommand }).setParameters(parameters);
}

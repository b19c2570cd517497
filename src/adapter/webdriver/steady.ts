// --steady: waits as Selenaut's own actions do, and then lets the driver act. All of it goes over plain WebDriver, in
// the window and frame that the suite has chosen.
import { Engine } from '../../browser/context/engine.js';
import { ELEMENT_KEY } from '../../channel/webdriver/wire.js';
import type { Outcome, SteadyPlan, WaitRequest } from '../../injected/protocol.js';
import { realNow } from '../../support/real-time.js';
import { elementId, type Elements } from './elements.js';
import type { KeptBrowser } from './kept-browser.js';

export interface SteadyOptions {
  browser: KeptBrowser;
  elements: Elements;
  /** When to give up, in time for Selenium's own error to come before Mocha's timeout. */
  deadline(): number;
  onSteppedIn(site: Error, text: string): void;
}

const TURN_MS = 500;
const NO_ENGINE = 'no engine';
// The driver has sent no input if it answers with one of these.
const REFUSALS = /^(ElementClickIntercepted|ElementNotInteractable|InvalidElementState)Error$/;
const isStale = (error: unknown) => (error as Error).name === 'StaleElementReferenceError';
const ACTIONS = { clickElement: 'click', sendKeysToElement: 'type', clearElement: 'clear' } as const;

export class SteadyAction {
  #id: string;
  readonly #deadline: number;
  readonly #notes = new Set<string>();

  constructor(
    private readonly options: SteadyOptions,
    private readonly name: string,
    private readonly parameters: Record<string, unknown>,
    private readonly title: string,
    private readonly site: Error,
  ) {
    this.#id = elementId(parameters.id)!;
    this.#deadline = options.deadline();
  }

  /** `send` has the driver act on the element with that id. */
  async run(send: (id: string) => Promise<unknown>): Promise<unknown> {
    for (;;) {
      const isLast = realNow() >= this.#deadline;
      try {
        const ready = isLast ? {} : await this.#look();
        if (!ready) continue;
        const answer = await this.#act(ready, send);
        for (const note of this.#notes) this.options.onSteppedIn(this.site, `${this.title}: ${note}`);
        return answer;
      } catch (error) {
        if (isLast || !(isStale(error) || REFUSALS.test((error as Error).name))) throw error;
        if (isStale(error)) await this.#findAgain(error);
        else this.#notes.add(`tried again after ${(error as Error).name}`);
      }
    }
  }

  /** Gives nothing if the element is not ready yet. */
  async #look(): Promise<SteadyPlan | undefined> {
    const action = ACTIONS[this.name as keyof typeof ACTIONS];
    const budgetMs = Math.max(0, Math.min(TURN_MS, this.#deadline - realNow()));
    const request: WaitRequest = {
      query: [],
      goal: { kind: 'steady', action, text: this.parameters.text },
      budgetMs,
      last: false,
    };
    const call = `__selenaut.wait(arguments[1],arguments[0])`;
    const run = (script: string) =>
      this.options.browser.send<string | null>('POST', '/execute/sync', {
        script,
        args: [{ [ELEMENT_KEY]: this.#id }, request],
      });
    try {
      let reply = await run(`return window.__selenaut?${call}:"${NO_ENGINE}"`);
      if (reply === NO_ENGINE) reply = await run(`${new Engine({}, false).installer('page')};return ${call}`);
      const outcome = JSON.parse(reply ?? '{"ok":true}') as Outcome;
      if (!outcome.ok) return undefined;
      const plan = (outcome.value ?? {}) as SteadyPlan;
      if (plan.waitedFor) this.#notes.add(`waited, since ${plan.waitedFor}`);
      return plan;
    } catch (error) {
      // A page in which the engine cannot run is no reason to fail.
      if (/^(Javascript|ScriptTimeout)Error$/.test((error as Error).name)) return {};
      throw error;
    }
  }

  async #act({ offset, isDone, hasCleared }: SteadyPlan, send: (id: string) => Promise<unknown>): Promise<unknown> {
    if (isDone) {
      this.#notes.add('set the value, which is written as HTML does and not as this locale types it');
      return null;
    }
    if (hasCleared) this.#notes.add('emptied it with an input event');
    if (!offset) return send(this.#id);
    return send(this.#id).catch(async (error: Error) => {
      if (error.name !== 'ElementClickInterceptedError') throw error;
      // What has just come up over the middle may cover the free part too.
      if (JSON.stringify((await this.#look())?.offset) !== JSON.stringify(offset)) throw error;
      this.#notes.add('clicked a part of it that is not covered');
      const move = { type: 'pointerMove', duration: 0, origin: { [ELEMENT_KEY]: this.#id }, ...offset };
      const actions = [move, { type: 'pointerDown', button: 0 }, { type: 'pointerUp', button: 0 }];
      const mouse = { type: 'pointer', id: 'default mouse', parameters: { pointerType: 'mouse' }, actions };
      return this.options.browser.send('POST', '/actions', { actions: [mouse] });
    });
  }

  /** Throws `stale` unless the element's locator can still mean only it. */
  async #findAgain(stale: unknown): Promise<void> {
    const original = elementId(this.parameters.id)!;
    const found = await this.#successorOf(original, stale);
    if (found === undefined) return;
    if (documentOf(found) !== documentOf(original)) throw stale;
    this.#id = found;
    this.#notes.add('found it again, since the page had drawn it anew');
  }

  /** Gives nothing while there is no match. */
  async #successorOf(id: string, stale: unknown): Promise<string | undefined> {
    const { browser, elements } = this.options;
    const origin = elements.originOf(id);
    if (!origin || origin.isOneOfMany || origin.page !== elements.page) throw stale;
    const { using, value, parent } = origin;
    const search = (within?: string) =>
      browser.send<unknown[]>('POST', `${within ? `/element/${within}` : ''}/elements`, { using, value });
    const matches = await search(parent).catch(async (error: unknown) => {
      if (!parent || !isStale(error)) throw stale;
      const outer = await this.#successorOf(parent, stale);
      return outer === undefined ? [] : search(outer).catch(() => []);
    });
    if (matches.length > 1) throw stale;
    return elementId(matches[0]);
  }
}

/** chromedriver's ids name their frame and document. The same locator on another page is another element. */
function documentOf(id: string): string | undefined {
  return /^f\.\w+\.d\.\w+/.exec(id)?.[0];
}

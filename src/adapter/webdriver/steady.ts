// --steady: lets the driver act as it would. Only where something is in the way does it wait, as Selenaut's own actions
// do. All of it goes over plain WebDriver, in the window and frame that the suite has chosen.
import { Engine } from '../../browser/context/engine.js';
import { ELEMENT_KEY } from '../../channel/webdriver/wire.js';
import type { Outcome, SteadyPlan, WaitRequest } from '../../injected/protocol.js';
import { isUnknownCommand } from '../../session/selenium.js';
import { realNow } from '../../support/real-time.js';
import { elementId, type Elements } from './elements.js';
import type { FieldTypes } from './field-types.js';
import type { KeptBrowser } from './kept-browser.js';
import { obstacleToClick, wouldMissClear } from './obstacles.js';
import type { WaitingTime } from './waiting-time.js';

export interface SteadyOptions {
  browser: KeptBrowser;
  elements: Elements;
  fieldTypes: FieldTypes;
  /** That of the running test or hook. */
  waitingTime(): WaitingTime;
  onSteppedIn(site: Error, text: string): void;
}

/** Has the driver act on the element with that id. */
type Send = (id: string) => Promise<unknown>;

const TURN_MS = 500;
const NO_ENGINE = 'no engine';
// The driver has sent no input if it answers with one of these.
const REFUSALS = /^(ElementClickIntercepted|ElementNotInteractable|InvalidElementState|StaleElementReference)Error$/;
const isRefusal = (error: unknown) => REFUSALS.test((error as Error).name);
const isStale = (error: unknown) => (error as Error | undefined)?.name === 'StaleElementReferenceError';
const ACTIONS = { clickElement: 'click', sendKeysToElement: 'type', clearElement: 'clear' } as const;
const ISO_VALUES: Record<string, RegExp> = {
  date: /^\d{4}-\d\d-\d\d$/,
  month: /^\d{4}-\d\d$/,
  'datetime-local': /^\d{4}-\d\d-\d\dT\d\d:\d\d$/,
};

export class SteadyAction {
  #id: string;
  #deadline = 0;
  /** What is, or last was, in the way. */
  #obstacle?: string;
  /** What it has done besides waiting. */
  readonly #notes = new Set<string>();
  readonly #action: (typeof ACTIONS)[keyof typeof ACTIONS];

  constructor(
    private readonly options: SteadyOptions,
    name: string,
    private readonly parameters: Record<string, unknown>,
    private readonly title: string,
    private readonly site: Error,
  ) {
    this.#id = elementId(parameters.id)!;
    this.#action = ACTIONS[name as keyof typeof ACTIONS];
  }

  async run(send: Send): Promise<unknown> {
    const time = this.options.waitingTime();
    if (time.hopeless.has(this.title)) return send(this.#id);
    if (this.#action === 'click') this.#obstacle = await obstacleToClick(this.options.browser, this.#id);
    let refusal: unknown;
    if (this.#obstacle === undefined && (await this.#valueToSet()) === undefined) {
      try {
        return await send(this.#id);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        refusal = error;
      }
    }
    this.#deadline = realNow() + time.limitMs;
    return time.excuse(() => this.#stepIn(send, time, refusal));
  }

  /** What the field is to hold, where the driver's own way would not bring that about. */
  async #valueToSet(): Promise<string | undefined> {
    const { browser, fieldTypes } = this.options;
    if (this.#action === 'click') return undefined;
    if (this.#action === 'clear') return (await wouldMissClear(browser, this.#id)) ? '' : undefined;
    const text = String(this.parameters.text);
    return ISO_VALUES[await fieldTypes.of(browser, this.#id)]?.test(text) ? text : undefined;
  }

  async #stepIn(send: Send, time: WaitingTime, firstRefusal: unknown): Promise<unknown> {
    const say = (text: string) => this.options.onSteppedIn(this.site, `${this.title}: ${text}`);
    let refusal = firstRefusal;
    while (realNow() < this.#deadline) {
      try {
        if (isStale(refusal) && !(await this.#findAgain(refusal))) continue;
        if (refusal && !isStale(refusal)) this.#obstacle ??= `the driver gave ${(refusal as Error).name}`;
        refusal = undefined;
        const plan = await this.#look();
        if (!plan) continue;
        const answer = await this.#act(plan, send);
        if (this.#obstacle !== undefined && (plan.waitedFor || this.#notes.size === 0))
          say(`waited, since ${plan.waitedFor ?? this.#obstacle}`);
        this.#notes.forEach(say);
        return answer;
      } catch (error) {
        if (error === refusal || !isRefusal(error)) {
          if (this.#obstacle !== undefined) say(`waited in vain, since ${this.#obstacle}`);
          throw error;
        }
        refusal = error;
      }
    }
    time.hopeless.add(this.title);
    say(`waited in vain, since ${this.#obstacle ?? 'the page kept drawing it anew'}`);
    return send(this.#id);
  }

  /** Gives nothing if the element is not ready yet. */
  async #look(): Promise<SteadyPlan | undefined> {
    const request: WaitRequest = {
      query: [],
      goal: { kind: 'steady', action: this.#action, value: await this.#valueToSet() },
      budgetMs: Math.max(0, Math.min(TURN_MS, this.#deadline - realNow())),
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
      if (outcome.ok) return outcome.value ?? {};
      this.#obstacle = outcome.found[0];
      return undefined;
    } catch (error) {
      // A page in which the engine cannot run, or a native app, is no reason to fail.
      if (/^(Javascript|ScriptTimeout)Error$/.test((error as Error).name) || isUnknownCommand(error)) return {};
      throw error;
    }
  }

  async #act({ offset, isDone }: SteadyPlan, send: Send): Promise<unknown> {
    if (isDone) {
      this.#notes.add(
        this.#action === 'clear'
          ? 'emptied it with an input event'
          : 'set the value, which is written as HTML does and not as this locale types it',
      );
      return null;
    }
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

  /** Gives false while there is no match. Throws `stale` unless the element's locator can still mean only it. */
  async #findAgain(stale: unknown): Promise<boolean> {
    const original = elementId(this.parameters.id)!;
    const found = await this.#successorOf(original, stale);
    if (found === undefined) {
      this.#obstacle = 'it is no longer in the page';
      return false;
    }
    if (documentOf(found) !== documentOf(original)) throw stale;
    this.#id = found;
    this.#notes.add('found it again, since the page had drawn it anew');
    return true;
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

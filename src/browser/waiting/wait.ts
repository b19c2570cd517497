// The one waiting loop. The page does the looking (src/injected/wait.ts); this side keeps the time, passes through
// frames, and starts again when a document goes away.
import { DocumentGoneError, type Frame, type World } from '../../channel/channel.js';
import type { Goal, Miss, Outcome, Query, WaitRequest } from '../../injected/protocol.js';
import { checkKeys } from '../../support/nearest.js';
import { pause, realNow } from '../../support/real-time.js';
import { within } from '../../support/time.js';
import { newHold } from '../context/engine.js';
import type { Target } from '../context/target.js';
import { CommandError, PageStuckError } from '../steps/errors.js';
import { currentCaller, throwIfPhaseOver } from '../steps/phase.js';
import type { OpenStep } from '../steps/step.js';
import { callEngine } from './call-engine.js';
import { PastNotices } from './past-notices.js';

export interface WaitOptions {
  /** In milliseconds, in place of the `timeout` setting. */
  timeout?: number;
}

export interface ActionOptions extends WaitOptions {
  /** Acts even if the element is covered. A pointer then lands on what covers it. */
  force?: boolean;
}

/** `others` are the command's options beside `timeout`. */
export function checkOptions(options: object | undefined, ...others: string[]): void {
  if (options !== undefined) checkKeys(options, ['timeout', ...others]);
}

/** A document on the way to the target, and the query to run in it. */
export interface FrameQuery {
  frame: Frame;
  query: Query;
  world: World;
}

export type Found = Extract<Outcome, { ok: true }>;

// A turn is short, so that a test that has ended leaves nothing waiting in the page.
const TURN_MS = 500;
// For a call that begins when the command's time is all but spent.
const LEAST_PATIENCE_MS = 4000;
const ACTIONS: Goal['kind'][] = ['pointer', 'framePoint', 'fill', 'focus', 'setFocus', 'select', 'hold'];
const LOOKS: Goal['kind'][] = ['read', 'attribute', 'table', 'form', 'assert', 'watch'];

/** Not yet: the wait goes on while there is time. */
export class NotYet extends Error {
  constructor(readonly miss: Omit<Miss, 'ok'>) {
    super(miss.found.join('\n'));
  }
}

/** One deadline, shared by all that a command waits for. */
export class Wait {
  /** Some element that this wait looked at was a password field. */
  sawSecret = false;
  readonly isForced: boolean;
  readonly #began = realNow();
  readonly #notices = new PastNotices();
  readonly #timeout: number;
  readonly #limit: number;
  #deadline: number;
  #isLast = false;
  /** The last miss was of an action, and may be the doing of something in its way. */
  #isBlocked = false;
  /** Until its goal is first reached: what comes later shows the action's effect. */
  #step?: Pick<OpenStep, 'matched' | 'ready'>;
  /** The step, while Node judges what the page has answered. If that is not what it waits for, the next look counts. */
  #judged?: Pick<OpenStep, 'matched' | 'ready'>;

  constructor(
    readonly target: Target,
    { timeout = target.userContext.settings.timeout, force = false }: ActionOptions = {},
    private readonly onSecret?: () => void,
  ) {
    if (!(timeout >= 0)) throw new TypeError(`timeout is a number of milliseconds, not ${timeout}`);
    const caller = currentCaller();
    caller?.phase.noteTarget(target);
    if (caller?.step?.target === target) this.#step = caller.step;
    this.isForced = force;
    this.#timeout = timeout;
    this.#deadline = this.#began + timeout;
    this.#limit = this.#deadline + target.userContext.settings.navigationTimeout;
  }

  /** Repeats `turn` while it throws `NotYet` or its document goes away. */
  async until<T>(turn: () => Promise<T>): Promise<T> {
    for (let lateTurns = 0; ;) {
      throwIfPhaseOver();
      if (this.target.userContext.isOver)
        throw new CommandError([
          'its browser belongs to a test that has ended; to share one, set isolation to "class"',
        ]);
      const began = realNow();
      this.#isLast = this.#deadline - began <= TURN_MS;
      try {
        const value = await turn();
        this.#judged = undefined;
        return value;
      } catch (error) {
        this.#step ??= this.#judged;
        if (error instanceof NotYet && error.miss.fatal) throw new CommandError(error.miss.found);
        if (!(error instanceof NotYet || error instanceof DocumentGoneError)) throw error;
        if (await this.#clearWay()) continue;
        const isLate = this.#isLast && realNow() >= this.#deadline;
        // The timeout and not the clock, so that one fault has one message however busy the machine is.
        if (isLate && (error instanceof NotYet || ++lateTurns > 3))
          throw new CommandError([...error.message.split('\n'), ...this.#notices.lines()], this.#timeout);
        if (realNow() - began < 10) await pause(10);
      }
    }
  }

  /** The time of a `whenVisible` handler does not count as waiting. */
  async #clearWay(): Promise<boolean> {
    const mayHelp = this.#isBlocked && realNow() < this.#limit;
    this.#isBlocked = false;
    for (const handler of mayHelp ? this.target.userContext.blockerHandlers : []) {
      if (!(await handler(this.target.tab))) continue;
      this.#deadline = Math.min(this.#limit, realNow() + this.#timeout);
      return true;
    }
    return false;
  }

  /** Waits for the goal on the target's own element. */
  reach(goal: Goal): Promise<Found & { frameQuery: FrameQuery }> {
    return this.until(async () => {
      const frameQuery = (await this.route()).at(-1)!;
      return { ...(await this.ask(frameQuery, goal)), frameQuery };
    });
  }

  /** From the top document to the one that holds the element. */
  async route({ userContext, tab, frames, query }: Target = this.target): Promise<FrameQuery[]> {
    const route: FrameQuery[] = [];
    let frame = tab.mainFrame;
    for (const each of frames) {
      const frameQuery = { frame, query: each, world: userContext.engine.worldFor(each) };
      const { id, expression } = newHold();
      await this.ask(frameQuery, { kind: 'hold', as: 'frame', id }).catch(aboutFrame);
      frame = await this.answered(frame.child(expression, frameQuery.world));
      route.push(frameQuery);
    }
    return [...route, { frame, query, world: userContext.engine.worldFor(query) }];
  }

  async ask({ frame, query, world }: FrameQuery, goal: Goal): Promise<Found> {
    const leftMs = Math.max(0, this.#deadline - realNow());
    const times = { budgetMs: Math.min(TURN_MS, leftMs), leftMs, last: this.#isLast };
    const wantsMatch = this.#step?.matched !== undefined && query === this.target.query;
    const request: WaitRequest = { query, goal, ...times, force: this.isForced, wantsMatch };
    const deadline = this.#deadline;
    const outcome = JSON.parse(
      await this.answered(callEngine(this.target.userContext.engine, frame, world, `wait(${JSON.stringify(request)})`)),
    ) as Outcome;
    // Our own search of a large page is waiting too. It is not the page that has held it up.
    if (!outcome.ok) this.#deadline = Math.max(deadline, this.#deadline - (outcome.searchMs ?? 0));
    this.sawSecret ||= outcome.secret === true;
    if (outcome.secret) this.onSecret?.();
    this.#isBlocked = !outcome.ok && outcome.isBlocked === true && ACTIONS.includes(goal.kind);
    if (outcome.match) this.#step?.matched?.(outcome.match);
    if (!outcome.ok) {
      this.#notices.note(outcome);
      throw new NotYet(outcome);
    }
    if (outcome.match) {
      if (ACTIONS.includes(goal.kind)) await this.#step?.ready?.();
      this.#judged = this.#step;
      this.#step = undefined;
    }
    if (!LOOKS.includes(goal.kind)) this.#judged = undefined;
    return outcome;
  }

  /**
   * Bounds a call to the browser. Time in which a slow server or a long script holds up the page does not count as
   * waiting, up to `navigationTimeout`: only then can a busy page be told from an endless loop.
   */
  async answered<T>(call: Promise<T>): Promise<T> {
    const began = realNow();
    const answer = call.then((value) => ({ value }));
    let wasHeldUp = false;
    let wasNavigating = false;
    try {
      for (;;) {
        const reply = await within(TURN_MS * 2, answer, () => undefined);
        if (reply) return reply.value;
        throwIfPhaseOver();
        wasHeldUp = true;
        wasNavigating ||= this.target.tab.mayBeNavigating;
        if (realNow() < Math.max(this.#limit, began + LEAST_PATIENCE_MS)) continue;
        const cause = wasNavigating
          ? 'the next page has not arrived, or a script is in an endless loop'
          : 'a script may be in an endless loop';
        throw new PageStuckError([`the page does not respond: ${cause}`], realNow() - this.#began);
      }
    } finally {
      if (wasHeldUp) this.#deadline = Math.min(this.#limit, this.#deadline + realNow() - began);
    }
  }
}

/** For `.catch`: says that a miss concerns something other than the command's own element. */
export function about(what: string): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof NotYet)) throw error;
    const [first, ...rest] = error.miss.found;
    throw new NotYet({ ...error.miss, found: [`${what}: ${first}`, ...rest] });
  };
}

export const aboutFrame = about('its frame');

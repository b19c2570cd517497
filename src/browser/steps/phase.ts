// Which part of which test a piece of code belongs to, however many awaits and timers lie between.
import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';
import { ignore, withStack } from '../../support/errors.js';
import { setImmediate } from '../../support/real-time.js';
import { seconds, within } from '../../support/time.js';
import type { Target } from '../context/target.js';
import { SpecError, TimeoutError } from './errors.js';
import { shieldInputOutput } from './fake-ticks.js';
import type { AssertionNote, OpenStep, PendingCommand, StepStart } from './step.js';
import { TimeLimit } from './time-limit.js';

// Longer than a turn of the waiting loop.
const DRAIN_MS = 1500;

export interface PhaseOptions {
  name: string;
  limitMs: number;
  /** The `timeout` setting. */
  waitMs: number;
  /** What it starts, such as a server, is meant to outlive it. */
  isClassSetUp: boolean;
  /** Another runner calls the test's code, prints its errors, and owns the process. */
  hasOtherRunner?: boolean;
  beginStep: (start: StepStart) => OpenStep;
  asserted?: (note: AssertionNote) => void;
  /** For what is doubtful, but fails nothing. `site` is the user's call. */
  warn: (text: string, site: Error) => void;
  /** For an error of its code that comes after it has ended. */
  onLateError: (error: unknown) => void;
}

/** Runs setUp and the test, or one tearDown or clean-up, under one time limit. When it is over, it refuses commands. */
export class Phase {
  /** Commands that are running, or have not been awaited. */
  readonly unfinished = new Set<PendingCommand>();
  readonly timeLimit: TimeLimit;
  #isOver = false;
  #wasCutShort = false;
  #refusals = 0;
  #running = '';
  #lastTarget?: Target;
  #abort: (error: unknown) => void = ignore;
  readonly #strays = new Set<unknown>();

  constructor(readonly options: PhaseOptions) {
    this.timeLimit = new TimeLimit(options.limitMs, (limitMs) => this.#timeOut(limitMs), {
      keepsProcessAlive: !options.hasOtherRunner,
    });
  }

  get isOver(): boolean {
    return this.#isOver;
  }

  /** It failed or timed out, so what it left running is expected to fail, and nobody needs to hear of that. */
  get wasCutShort(): boolean {
    return this.#wasCutShort;
  }

  /** Where its latest command looked. */
  get lastTarget(): Target | undefined {
    return this.#lastTarget;
  }

  noteTarget(target: Target): void {
    this.#lastTarget = target;
  }

  /** Gives how many commands have come since it ended. */
  countRefusal(): number {
    return ++this.#refusals;
  }

  /** Rejects if the work fails, times out, or leaves a command that nobody awaited. */
  async run(name: string, work: () => unknown): Promise<void> {
    this.#running = name;
    try {
      const result = await this.#unlessAborted(() => runInPhase(this, work));
      shieldInputOutput(isUsersCode);
      if (types.isGeneratorObject(result))
        throw new SpecError(`${capitalised(name)} is a generator, so its body never ran. Use async and await.`);
      // An await on a command takes effect a moment after it is reached, and a rejection is reported later still.
      await this.#unlessAborted(() => new Promise((resolve) => setImmediate(resolve)));
      const forgotten = this.forgottenAwait();
      if (forgotten) throw forgotten;
    } catch (error) {
      this.#wasCutShort = true;
      throw error;
    }
  }

  /** For when its work has ended: the error for a command that nobody awaited, if there is one. */
  forgottenAwait(): Error | undefined {
    const [forgotten] = this.unfinished;
    return forgotten && notAwaited(forgotten);
  }

  /** An error that no `await` of this phase will meet, such as one from a timer. */
  stray(error: unknown): void {
    if (this.#strays.has(error) || this.#wasCutShort) return;
    this.#strays.add(error);
    if (this.#isOver) this.options.onLateError(error);
    else this.#abort(error);
  }

  /** Refuses further commands, and lets those under way come back before anything else uses the browser. */
  async end({ hasFailed = false } = {}): Promise<void> {
    this.#wasCutShort ||= hasFailed;
    this.timeLimit.cancel();
    this.#isOver = true;
    const running = [...this.unfinished].flatMap((each) => (each.running && !each.runsUserCode ? [each.running] : []));
    if (running.length > 0) await within(DRAIN_MS, Promise.all(running), ignore);
  }

  #unlessAborted(work: () => unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#abort = reject;
      Promise.resolve(work()).then(resolve, reject);
    });
  }

  #timeOut(limitMs: number): void {
    const waiting = [...this.unfinished].findLast(({ running }) => running !== undefined);
    const cause = waiting ? `\n  it was waiting to ${waiting.title}` : '';
    const error = new TimeoutError(`${capitalised(this.#running)} timed out after ${seconds(limitMs)}${cause}`);
    this.#abort(withStack(error, waiting?.site.stack ?? ''));
  }
}

function notAwaited({ title, site, wasAwaited, problem }: PendingCommand): Error {
  const advice = wasAwaited ? 'Put await before the call that leads to it.' : 'Put await before it.';
  return withStack(new SpecError(problem ?? `A command was not awaited: ${title}\n  ${advice}`), site.stack ?? '');
}

function capitalised(name: string): string {
  return name.replace(/^the /, 'The ').replace(/^a /, 'A ');
}

/** The phase and step that the running code was called from. */
export interface Caller {
  phase: Phase;
  depth: number;
  /** Its commands are no steps of the report. */
  isQuiet?: boolean;
  /** It runs in some attempts of a test and not in others. */
  isIncidental?: boolean;
  /** The innermost step, and what it acts on. */
  step?: Pick<OpenStep, 'matched' | 'ready' | 'uses'> &
    Pick<StepStart, 'target' | 'runsUserCode'> & { sites?: Error[] };
}

const callers = new AsyncLocalStorage<Caller>();
let adopt: (target?: Target) => Caller | undefined = () => undefined;

/** Another runner calls its tests itself, so their code is in no phase. `find` says which test it belongs to. */
export function adoptOutsideCode(find: typeof adopt): void {
  adopt = find;
}

/** For where a user's call begins. `target` is what that call is about. */
export function callerAt(target?: Target): Caller | undefined {
  return callers.getStore() ?? adopt(target);
}

export function runInPhase<T>(phase: Phase, work: () => T, depth = 0, step?: Caller['step']): T {
  const { isQuiet, isIncidental } = (depth > 0 && callers.getStore()) || {};
  return callers.run({ phase, depth, step, isQuiet, isIncidental }, work);
}

/** For work that is repeated, whose commands would flood the report. */
export function withoutSteps<T>(work: () => T): T {
  const caller = callers.getStore();
  return caller ? callers.run({ ...caller, isQuiet: true }, work) : work();
}

/** For work such as a sign-in that only the first test needs. Its assertions are not the test's own. */
export function incidentally<T>(work: () => T): T {
  const caller = callers.getStore();
  return caller ? callers.run({ ...caller, isIncidental: true }, work) : work();
}

export function noteAssertion(note: AssertionNote, target?: Target): void {
  const caller = callerAt(target);
  if (caller && !caller.isIncidental && !caller.phase.options.isClassSetUp) caller.phase.options.asserted?.(note);
}

/** For work that outlives the test that happened to start it, such as a browser's socket. */
export function outsidePhases<T>(work: () => T): T {
  return callers.exit(work);
}

export function currentCaller(): Caller | undefined {
  return callers.getStore();
}

/** Whether the running code is a test's or a hook's own, and not that of a command. */
export function isUsersCode(): boolean {
  const caller = callers.getStore();
  return caller !== undefined && (caller.step === undefined || caller.step.runsUserCode === true);
}

/** Called before anything is sent to a browser. */
export function throwIfPhaseOver(phase = callers.getStore()?.phase): void {
  if (phase?.isOver) throw new Error(`${phase.options.name} had already ended: a call that leads here was not awaited`);
}

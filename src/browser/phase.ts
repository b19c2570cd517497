// Which part of which test a piece of code belongs to, however many awaits and timers lie between.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Target } from './target.js';

export interface StepStart {
  title: string;
  depth: number;
  site: Error;
  /** What it acts on, if that is known ahead. */
  target?: Target;
  locator?: string;
  runsUserCode?: boolean;
  /** It must begin at once, lest it miss what it waits for. */
  isUrgent?: boolean;
}

export interface OpenStep {
  /** The step waits for these, which take its pictures or stop in the debugger. */
  before?(): Promise<void>;
  after?(): Promise<void>;
  end(title: string, failed: boolean): void;
}

export interface PendingCommand {
  title: string;
  /** Its stack is that of the user's call. */
  site: Error;
  wasAwaited: boolean;
  /** Set until the command has ended. */
  running?: Promise<unknown>;
  runsUserCode?: boolean;
  /** What to do instead, if it is not simply a missing `await`. */
  problem?: string;
}

/** One of setUp, the test, tearDown or a clean-up. When it is over, its commands are refused. */
export class Phase {
  isOver = false;
  /** It failed or timed out, so what it left running is expected to fail, and nobody needs to hear of that. */
  wasCutShort = false;
  /** How many commands have come since it ended. */
  refusals = 0;
  /** Commands that are running, or have not been awaited. */
  readonly unfinished = new Set<PendingCommand>();
  /** Where its latest command looked. */
  lastTarget?: Target;
  readonly #strays = new Set<unknown>();

  constructor(
    readonly name: string,
    readonly beginStep: (start: StepStart) => OpenStep,
    private readonly onStray: (error: unknown) => void,
  ) {}

  /** An error that no `await` of this phase will meet, such as one from a timer. */
  stray(error: unknown): void {
    if (this.#strays.has(error) || this.wasCutShort) return;
    this.#strays.add(error);
    this.onStray(error);
  }
}

interface Place {
  phase: Phase;
  depth: number;
}

const places = new AsyncLocalStorage<Place>();

export function runInPhase<T>(phase: Phase, work: () => T, depth = 0): T {
  return places.run({ phase, depth }, work);
}

/** For work that outlives the test that happened to start it, such as a browser's socket. */
export function outsidePhases<T>(work: () => T): T {
  return places.exit(work);
}

export function currentPlace(): Place | undefined {
  return places.getStore();
}

/** Called before anything is sent to a browser. */
export function throwIfPhaseOver(): void {
  const phase = places.getStore()?.phase;
  if (phase?.isOver) throw new Error(`${phase.name} had already ended: a call that leads here was not awaited`);
}

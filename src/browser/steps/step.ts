// A command, as its phase and the report see it.
import type { Match } from '../../injected/protocol.js';
import type { Target } from '../context/target.js';

export interface StepStart {
  title: string;
  depth: number;
  site: Error;
  /** Those of the steps around it, the innermost first. */
  outerSites?: Error[];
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
  /** `target` is for a step that knows only afterwards where it has acted. */
  after?(target?: Target): Promise<void>;
  /** Hears what its locator matches. */
  matched?(match: Match): void;
  /** Hears of a locator that is not the step's `target`: a page's `ready`, or either end of a drag. */
  uses?(target: Target, purpose: 'waits' | 'acts'): void;
  /** Its element is ready, and has had no input yet. */
  ready?(): Promise<void>;
  /** Comes before `end`. Only code that is still waiting for the step can catch its error. */
  threw?(error: unknown, options: { isAwaited: boolean }): void;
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

export interface AssertionNote {
  /** Absent for one on a plain value, which its line of code stands for. */
  title?: string;
  subject?: string;
  /** `not text`, `visible`, `equal` */
  check: string;
  wanted?: unknown;
  /** A part of the value will do. */
  isLoose?: boolean;
  /** If that is not the caller. */
  site?: Error;
}

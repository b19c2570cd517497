// What the scheduler and its workers say to each other.
import type { Settings } from '../../config/settings.js';
import type { RunNews, TestEvent } from '../../report/ledger/events.js';
import type { ToUi } from '../attempt/ui-link.js';
import type { TestFacts } from '../definition.js';
import type { Assignment } from '../execute/lifecycle.js';
import type { RunData } from '../hooks/run-hooks.js';
import type { Housekeeping } from './watched-process.js';

export interface Work {
  type: 'run';
  variant: number;
  /** Sent when the worker has none for the variant, or others. */
  settings?: Settings;
  file: string;
  /** More work for this browser is waiting. */
  hasMore: boolean;
  /** The worker asks before each test, since the run may have had enough failures, or be waiting for the application. */
  asksFirst: boolean;
  /** Someone listens to step events. */
  sendsSteps: boolean;
  runData: RunData;
  tests: (Omit<Assignment, 'expectsMore'> & { id: string; key: string })[];
}

export interface ListOptions {
  /** Each test gets its `line`. */
  withLines?: boolean;
  /** A file that does not load is one of the `errors`, and the others are listed. */
  goesOn?: boolean;
}

export interface Listing {
  tests: TestFacts[];
  /** By file. */
  errors: Record<string, string>;
  hasSessionFactory: boolean;
  /** An extension has hooks or reporters. */
  hasRunParts: boolean;
}

export type ToWorker =
  /** With `warmUp`, the worker starts that variant's default browser at once. */
  | { type: 'start'; root: string; out: string; startedAt: number; secrets: string[]; warmUp?: Settings }
  /** Also loads the extensions, so that a fault in one is found before any test runs. */
  | ({ type: 'list'; files: string[]; lines: Record<string, number[]>; extensions: string[][] } & ListOptions)
  | Work
  | { type: 'answer'; mayBegin: boolean }
  /** For the debugger's prompt, from the UI. */
  | { type: 'line'; line: string }
  /** There is no more work: wait for what tests have left running, and call `tearDownWorker`. */
  | { type: 'finish' }
  /** The user's files may have changed. */
  | { type: 'forget' };

export type FromWorker =
  | ({ type: 'listed' } & Listing)
  | RunNews
  | TestEvent
  | Housekeeping
  | { type: 'ask' }
  | { type: 'ui'; event: ToUi }
  /** The request could not be carried out. */
  | { type: 'error'; message: string; isGridFull?: boolean }
  | { type: 'done' };

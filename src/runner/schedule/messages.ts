// What the scheduler and its workers say to each other.
import type { GridSettings, Settings } from '../../config/settings.js';
import type { Attempt, BrowserInfo, Failure } from '../../report/model.js';
import type { TestFacts } from '../definition.js';
import type { Assignment } from '../execute/lifecycle.js';
import type { RunData } from '../hooks/run-hooks.js';

export interface Work {
  type: 'run';
  variant: number;
  /** Sent when the worker has none for the variant, or others. */
  settings?: Settings;
  file: string;
  /** More work for this browser is waiting. */
  hasMore: boolean;
  /** The worker asks before each test, since the run may have had enough failures. */
  asksFirst: boolean;
  runData: RunData;
  tests: (Omit<Assignment, 'expectsMore'> & { id: string; key: string })[];
}

export interface Listing {
  tests: TestFacts[];
  hasSessionFactory: boolean;
  /** An extension has hooks or reporters. */
  hasRunParts: boolean;
}

export type ToWorker =
  /** With `warmUp`, the worker starts that variant's default browser at once. */
  | { type: 'start'; root: string; out: string; startedAt: number; secrets: string[]; warmUp?: Settings }
  /** Also loads the extensions, so that a fault in one is found before any test runs. */
  | { type: 'list'; files: string[]; lines: Record<string, number[]>; extensions: string[][] }
  | Work
  | { type: 'answer'; mayBegin: boolean }
  /** There is no more work, so `tearDownWorker` is due. */
  | { type: 'finish' }
  /** The user's files may have changed. */
  | { type: 'forget' }
  | { type: 'stop' };

export type FromWorker =
  | ({ type: 'listed' } & Listing)
  | { type: 'browser'; info: BrowserInfo }
  | { type: 'notice'; text: string }
  /** A session on a Grid has begun or, without `grid`, ended. */
  | { type: 'session'; id: string; grid?: GridSettings }
  | { type: 'secrets'; secrets: string[] }
  /** Sent every second. Silence for longer than `limitMs` means that a test blocks the process. */
  | { type: 'alive'; limitMs?: number }
  | { type: 'ask' }
  | { type: 'begin'; id: string; limitMs: number }
  | { type: 'attempt'; id: string; attempt: Attempt; willRetry: boolean }
  | { type: 'skipped'; id: string; reason: string }
  | { type: 'late'; id: string; failure: Failure }
  /** `id` is that of a test of the class. */
  | { type: 'hookFailed'; id: string; className: string; name: string; attempt: Attempt }
  /** The request could not be carried out. */
  | { type: 'error'; message: string; isGridFull?: boolean }
  /** An uncaught error while no test was running. */
  | { type: 'stray'; failure: Failure }
  | { type: 'done' };

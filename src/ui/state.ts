// All that the UI shows. The server and each tab keep a copy, and apply the same updates to it.
import type { Finding } from '../authoring/check/findings.js';
import type { TestStatus } from '../report/model.js';
import type { ListedTest } from '../runner/schedule/listed-test.js';

const MOST_CONSOLE_LINES = 500;

export type Status = TestStatus | 'not run' | 'queued' | 'running' | 'stopped';
export type StopMode = 'never' | 'failure' | 'steps';

export interface LiveStep {
  title: string;
  depth: number;
  /** As in "1.2 s". Absent while it runs. */
  time?: string;
  failed?: boolean;
}

/** What has become of a test since the UI started. */
export interface Progress {
  status: Status;
  durationMs?: number;
  /** The address of each attempt's trace. */
  traces?: (string | null)[];
  /** Why it failed or was skipped. */
  message?: string;
  /** These four are there only while it runs. `picture` counts the pictures of its browser. */
  steps?: LiveStep[];
  picture?: number;
  console?: string[];
  awaitsLine?: boolean;
}

export interface PagesState {
  isChecking?: boolean;
  /** `tests` are the store's keys of the tests that use the field. */
  fields?: (Finding & { tests: string[] })[];
  problems?: string[];
  /** What the last repair, or applying its patch, has said. */
  repairOutput?: string;
  patch?: string;
}

export interface UiState {
  tests: ListedTest[];
  /** Of the spec files that do not load, by file. */
  errors: Record<string, string>;
  /** Why nothing can be listed. */
  problem: string;
  activity: 'listing' | 'idle' | 'running' | 'repairing';
  /** Of the latest run. */
  notices: string[];
  latestRun: string[];
  watched: string[];
  stopMode: StopMode;
  progress: Record<string, Progress>;
  pages: PagesState;
}

export type Update =
  | { type: 'set'; values: Partial<UiState> }
  /** Each of these tests starts afresh. */
  | { type: 'reset'; ids: string[]; progress: Progress }
  | { type: 'change'; id: string; progress: Partial<Progress> }
  | { type: 'step'; id: string; index: number; step: LiveStep }
  | { type: 'said'; id: string; text: string };

export function emptyState(): UiState {
  const lists = { tests: [], notices: [], latestRun: [], watched: [] };
  return { ...lists, errors: {}, problem: '', activity: 'listing', stopMode: 'never', progress: {}, pages: {} };
}

export function apply(state: UiState, update: Update): void {
  if (update.type === 'set') return void Object.assign(state, update.values);
  if (update.type === 'reset') return update.ids.forEach((id) => (state.progress[id] = { ...update.progress }));
  const progress = state.progress[update.id];
  if (!progress) return;
  if (update.type === 'change') Object.assign(progress, update.progress);
  else if (update.type === 'said')
    progress.console = [...(progress.console ?? []), update.text].slice(-MOST_CONSOLE_LINES);
  else {
    // A retry begins with its first step again.
    if (!progress.steps || (update.index === 0 && update.step.time === undefined)) progress.steps = [];
    progress.steps[update.index] = update.step;
  }
}

export function isUnderWay({ status }: Progress): boolean {
  return status === 'running' || status === 'stopped';
}

export class Store {
  readonly state = emptyState();
  readonly listeners = new Set<(update: Update) => void>();

  update(update: Update): void {
    apply(this.state, update);
    for (const listener of this.listeners) listener(update);
  }

  set(values: Partial<UiState>): void {
    this.update({ type: 'set', values });
  }
}

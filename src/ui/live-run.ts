import { redact } from '../log/secrets.js';
import { formatAttempt, FROM_REPORT_FOLDER } from '../report/failure-text.js';
import { skipLabel } from '../report/labels.js';
import type { RunEvent } from '../report/ledger/events.js';
import type { TestResult } from '../report/model.js';
import { duration } from '../report/text.js';
import type { ToUi } from '../runner/attempt/ui-link.js';
import type { FromWorker } from '../runner/schedule/messages.js';
import type { WorkerProcess } from '../runner/schedule/worker-process.js';
import type { RunFolders } from './run-folders.js';
import { isUnderWay, type Progress, type Store } from './state.js';

const MOST_NOTICES = 20;

// Of all runs, so that no two pictures have one address.
let pictureCount = 0;

/** Turns what happens in one run into updates of the UI's state. */
export class LiveRun {
  /** The latest picture of each test that is running. */
  readonly pictures = new Map<string, Buffer>();
  /** For each test and attempt, where its steps are written. */
  readonly sources = new Map<string, (string | undefined)[][]>();
  readonly #testOf = new Map<WorkerProcess, string>();

  constructor(
    private readonly store: Store,
    private readonly folders: RunFolders,
    private readonly ids: Set<string>,
  ) {
    const latestRun = [...ids];
    store.set({ activity: 'running', notices: [], latestRun });
    store.update({ type: 'reset', ids: latestRun, progress: { status: 'queued' } });
  }

  readonly onEvent = (event: RunEvent): void => {
    if (event.type === 'notice' || event.type === 'warning' || event.type === 'problem') return this.notice(event.text);
    if (event.type === 'verdict') return this.#onVerdict(event.result);
    if (event.type === 'testBegun') this.#reset(event.test, { status: 'running' });
    if (event.type !== 'stepBegun' && event.type !== 'stepEnded') return;
    const { title, depth, durationMs, failed } = event.step;
    const step = {
      title: redact(title),
      depth,
      ...(event.type === 'stepEnded' && { time: duration(durationMs), failed }),
    };
    this.store.update({ type: 'step', id: event.test, index: event.index, step });
  };

  readonly onMessage = (message: FromWorker, worker: WorkerProcess): void => {
    if (message.type === 'testBegun') this.#testOf.set(worker, message.test);
    const id = this.#testOf.get(worker);
    if (message.type === 'ui' && id !== undefined) this.#onUiEvent(id, message.event);
  };

  /** For a test that has stopped. */
  sendLine(id: string, line: string): void {
    const [worker] = [...this.#testOf].find(([, test]) => test === id) ?? [];
    if (!worker || !this.store.state.progress[id]?.awaitsLine) return;
    this.#change(id, { awaitsLine: false });
    // What is typed may hold a password that is no known secret yet, so it is not repeated to the tabs.
    worker.tell({ type: 'line', line });
  }

  notice(text: string): void {
    const notices = new Set([...this.store.state.notices, redact(text)]);
    this.store.set({ notices: [...notices].slice(-MOST_NOTICES) });
  }

  end(): void {
    for (const id of this.ids) {
      const { status, traces } = this.store.state.progress[id]!;
      // The end of a run adds to a failure's trace what has changed since the test passed.
      if (status !== 'passed' && traces) this.#change(id, { traces: traces.map((trace) => trace && `${trace}?ended`) });
    }
    const isOpen = (progress: Progress) => progress.status === 'queued' || isUnderWay(progress);
    const ids = [...this.ids].filter((id) => isOpen(this.store.state.progress[id]!));
    this.store.update({ type: 'reset', ids, progress: { status: 'not run' } });
    this.pictures.clear();
  }

  #onVerdict(result: TestResult): void {
    const { id, status, durationMs, attempts } = result;
    const failure = attempts.findLast((attempt) => attempt.status !== 'passed');
    const message = redact(
      failure ? formatAttempt({ ...failure, attachments: [] }, FROM_REPORT_FOLDER) : skipLabel(result),
    );
    if (!this.ids.has(id)) return this.notice(`${result.className}: ${result.name} failed. ${message}`);
    this.pictures.delete(id);
    this.sources.set(
      id,
      attempts.map(({ steps }) => steps.map(({ source }) => source)),
    );
    const traces = this.folders.add(id, result);
    this.#reset(id, { status, durationMs, traces, ...(status !== 'passed' && { message }) });
  }

  #onUiEvent(id: string, event: ToUi): void {
    const progress = this.store.state.progress[id]!;
    if (event.type === 'picture') {
      if (!isUnderWay(progress)) return;
      this.pictures.set(id, Buffer.from(event.png, 'base64'));
      return this.#change(id, { picture: ++pictureCount });
    }
    if (event.type === 'said') return this.store.update({ type: 'said', id, text: redact(event.text) });
    // A class's clean-up may stop after its last test has had its verdict.
    if (event.type === 'prompt' && !isUnderWay(progress)) {
      this.#change(id, { awaitsLine: true });
      return this.sendLine(id, '.continue');
    }
    if (event.type === 'prompt') this.#change(id, { status: 'stopped', awaitsLine: true });
    else if (isUnderWay(progress)) this.#change(id, { status: 'running' });
  }

  #reset(id: string, progress: Progress): void {
    this.store.update({ type: 'reset', ids: [id], progress });
  }

  #change(id: string, progress: Partial<Progress>): void {
    this.store.update({ type: 'change', id, progress });
  }
}

import { EventEmitter } from 'node:events';
import type { RunPlan } from '../../config/settings.js';
import { addSecret, knownSecrets } from '../../log/secrets.js';
import type { RunNews } from '../../report/ledger/events.js';
import type { BrowserInfo } from '../../report/model.js';
import { isAttended } from '../../support/environment.js';
import { SetupError } from '../../support/errors.js';
import type { FromWorker, Listing, ListOptions } from './messages.js';
import { type WorkerOutput, WorkerProcess } from './worker-process.js';

/** The workers of a run. Each has an index, which a new one takes if it dies. */
export class WorkerPool extends EventEmitter<{
  /** What becomes of a test, and a worker's questions. */
  message: [message: FromWorker, worker: WorkerProcess];
  news: [news: RunNews];
}> {
  /** The browsers that tests have used, by alias. */
  readonly browsers = new Map<string, BrowserInfo>();
  readonly #workers = new Map<number, WorkerProcess>();
  readonly #stopping = new Set<Promise<void>>();

  /** With `isKept`, living workers stay for the next run, until `close`. */
  constructor(
    private readonly plan: RunPlan,
    private readonly startedAt: number,
    private readonly options: { isKept?: boolean; output?: WorkerOutput } = {},
  ) {
    super();
  }

  /** With `warmUp`, a new worker starts the default browser while it loads specs. */
  at(index: number, warmUp = false): WorkerProcess {
    const running = this.#workers.get(index);
    if (running?.isAlive) return running;
    if (running) void this.stop(index);
    const { root, out, variants } = this.plan;
    const { settings } = variants[0];
    // On a Grid, the session is named after its first test, and a slot is not taken on a guess.
    const isLocal = !settings.browsers[settings.browser]?.grid;
    const start = {
      type: 'start',
      root,
      out,
      startedAt: this.startedAt,
      secrets: knownSecrets(),
      warmUp: warmUp && isLocal ? settings : undefined,
    } as const;
    const hasKeyboard = index === 0 && (settings.debug.atPause || isAttended());
    const worker = new WorkerProcess(start, index + 1, { hasKeyboard, ...this.options }, (message) =>
      this.#onMessage(message, worker),
    );
    this.#workers.set(index, worker);
    return worker;
  }

  /** Of a file that has `lines`, only the tests at those. */
  async list(files: string[], lines: Record<string, number[]>, options: ListOptions = {}): Promise<Listing> {
    const extensions = [...new Set(this.plan.variants.map(({ settings }) => JSON.stringify(settings.extensions)))].map(
      (each) => JSON.parse(each) as string[],
    );
    const reply = await this.at(0).request({ type: 'list', files, lines, extensions, ...options });
    if (reply.type === 'listed') return reply;
    throw new SetupError(
      reply.type === 'error'
        ? reply.message
        : `A spec or extension ended the process while it was being loaded${reply.type === 'died' ? ` (${reply.how})` : ''}.`,
    );
  }

  /** Has a living worker wait for what its tests left running, and call `tearDownWorker`. Gives what went wrong. */
  async finish(index: number): Promise<string | undefined> {
    const worker = this.#workers.get(index);
    const reply = worker?.isAlive ? await worker.request({ type: 'finish' }) : undefined;
    if (reply?.type === 'died')
      return `The worker process ended (${reply.how}) after its last test, or in tearDownWorker.`;
    return reply?.type === 'error' ? reply.message : undefined;
  }

  /** Before a further run, so that workers read the user's files anew. */
  forgetSpecs(): void {
    for (const worker of this.#workers.values()) worker.tell({ type: 'forget' });
  }

  close(): Promise<void> {
    this.options.isKept = false;
    return this.stopFrom();
  }

  stop(index: number): Promise<void> {
    if (this.options.isKept && this.#workers.get(index)?.isAlive) return Promise.resolve();
    const stopping = this.#workers.get(index)?.stop() ?? Promise.resolve();
    this.#workers.delete(index);
    this.#stopping.add(stopping);
    return stopping;
  }

  /** Stops the workers from this index on, and waits for all that are stopping. */
  async stopFrom(first = 0): Promise<void> {
    for (const index of [...this.#workers.keys()]) if (index >= first) void this.stop(index);
    await Promise.all(this.#stopping);
  }

  #onMessage(message: FromWorker, worker: WorkerProcess): void {
    if (message.type === 'browser') this.browsers.set(message.info.alias, message.info);
    switch (message.type) {
      case 'secrets':
        return message.secrets.forEach(addSecret);
      case 'browser':
      case 'notice':
      case 'warning':
      case 'problem':
        return void this.emit('news', message);
      default:
        this.emit('message', message, worker);
    }
  }
}

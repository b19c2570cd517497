import type { RunPlan } from '../../config/settings.js';
import { plural } from '../../report/text.js';
import { realNow } from '../../support/real-time.js';
import { seconds } from '../../support/time.js';
import type { RunData } from '../hooks/run-hooks.js';
import { type Batch, weightOf } from './batches.js';
import { Locks } from './locks.js';
import type { FromWorker, Work } from './messages.js';
import { attemptWithout, type Results } from './results.js';
import type { WorkerPool } from './worker-pool.js';
import { browserKey, type WorkerProcess, type WorkerReply } from './worker-process.js';

interface SchedulerOptions {
  bail?: number;
  /** Present if extensions have hooks. */
  runData?: RunData;
  notice: (text: string) => void;
}

/** Hands out classes as workers come free, and hands out again what a lost browser or worker left undone. */
export class Scheduler {
  /** Why some tests could not run. */
  readonly problems = new Set<string>();
  #queue: Batch[];
  #isStopped = false;
  #working = 0;
  readonly #locks = new Locks();
  readonly #inHand = new Map<WorkerProcess, { id: string; began: number }>();

  constructor(
    private readonly plan: RunPlan,
    batches: Batch[],
    private readonly workerPool: WorkerPool,
    private readonly results: Results,
    private readonly options: SchedulerOptions,
  ) {
    this.#queue = [...batches];
  }

  async run(workers: number): Promise<void> {
    // The longest first, so that none is left to hold up the end. One worker keeps to the order of the files.
    if (workers > 1) this.#queue.sort((a, b) => weightOf(b) - weightOf(a));
    this.#working = workers;
    this.workerPool.on('message', this.#onMessage);
    await Promise.all(Array.from({ length: workers }, (_, index) => this.#work(index)));
    if (!this.#hasBailed || this.#queue.length === 0) return;
    const reason = `--bail stopped the run after ${plural(this.options.bail!, 'failure')}`;
    this.options.notice(`${reason}.`);
    this.results.abandon(this.#queue.flat(), reason);
  }

  stop(): void {
    this.#isStopped = true;
    this.workerPool.off('message', this.#onMessage);
  }

  get #hasBailed(): boolean {
    return this.results.failureCount >= (this.options.bail ?? Infinity);
  }

  async #work(index: number): Promise<void> {
    while (!this.#isStopped && !this.#hasBailed && this.#queue.length > 0) {
      if (!this.#queue.some((batch) => this.#locks.areFree(batch))) {
        // Its idle browser may hold the Grid slot that the owner of the lock is waiting for.
        await Promise.all([this.#locks.nextRelease(), this.#dismiss(index)]);
        continue;
      }
      const worker = this.workerPool.at(index);
      const batch = this.#next(worker);
      this.#locks.take(batch);
      const reply = await worker.run(this.#workFor(batch), browserOf(batch));
      this.#locks.release(batch);
      if (this.#isStopped || this.#handsBack(batch, reply)) break;
      this.#afterBatch(batch, worker, reply);
    }
    this.#working--;
    // An idle browser would hold a Grid slot that another worker may be waiting for.
    await this.#dismiss(index);
  }

  async #dismiss(index: number): Promise<void> {
    const problem = this.options.runData && !this.#isStopped && (await this.workerPool.finish(index));
    if (problem) this.problems.add(problem);
    await this.workerPool.stop(index);
  }

  /** A worker that gets no slot leaves its work to the others, which may well have one. Only the last gives up. */
  #handsBack(batch: Batch, reply: WorkerReply): boolean {
    if (reply.type !== 'error' || !reply.isGridFull || this.#working === 1) return false;
    const undone = batch.filter(({ result }) => result.notRun);
    if (undone.length === 0) return false;
    this.#queue.unshift(undone);
    this.options.notice(`${reply.message} The run goes on with fewer workers.`);
    return true;
  }

  /** A worker keeps to its browser for as long as there is work for it. */
  #next(worker: WorkerProcess): Batch {
    const isFree = (batch: Batch) => this.#locks.areFree(batch);
    const sameBrowser = this.#queue.findIndex((batch) => browserOf(batch) === worker.lastBrowser && isFree(batch));
    const [batch] = this.#queue.splice(sameBrowser >= 0 ? sameBrowser : this.#queue.findIndex(isFree), 1);
    return batch!;
  }

  #workFor(batch: Batch): Required<Work> {
    const { variant, facts } = batch[0]!;
    const { settings } = this.plan.variants[variant]!;
    const tests = batch.map(({ facts: { key }, folder, result: { id, attempts } }) => {
      return {
        id,
        key,
        folder,
        attempts: attempts.length,
        failures: attempts.filter(({ status }) => status === 'failed').length,
      };
    });
    return {
      type: 'run',
      variant,
      settings,
      file: facts.file,
      hasMore: this.#queue.some((each) => browserOf(each) === browserOf(batch)),
      asksFirst: this.options.bail !== undefined,
      runData: this.options.runData ?? {},
      tests,
    };
  }

  #afterBatch(batch: Batch, worker: WorkerProcess, reply: WorkerReply): void {
    const inHand = this.#inHand.get(worker);
    this.#inHand.delete(worker);
    const undone = () => batch.filter(({ result }) => result.notRun);
    const culprit = undone().find(({ result }) => result.id === inHand?.id) ?? undone()[0];

    if (reply.type === 'error') {
      this.problems.add(reply.message);
      // Other browsers may still work, but this one would fail in the same way again and again.
      const doomed = this.#queue.filter((each) => browserOf(each) === browserOf(batch));
      this.#queue = this.#queue.filter((each) => !doomed.includes(each));
      return this.results.abandon([...batch, ...doomed.flat()], reply.message.split('\n')[0]!);
    }
    if (reply.type === 'died' || reply.type === 'blocked') {
      const attempt =
        reply.type === 'died'
          ? attemptWithout('infrastructure', `The worker process ended (${reply.how}).`, inHand?.began)
          : attemptWithout(
              'failed',
              `The test timed out after ${seconds(reply.limitMs)}\n  it kept its worker busy, as an endless loop does, so the worker was replaced and tearDown did not run`,
              inHand?.began,
            );
      if (culprit) this.results.attempt(culprit.result.id, attempt, false);
      else this.results.hookFailed(batch[0]!.result.id, batch[0]!.facts.className, 'class clean-up', attempt);
    } else if (
      !this.#hasBailed &&
      !batch.some(({ result }) => result.id === inHand?.id && result.attempts.at(-1)?.status === 'infrastructure')
    ) {
      const message = 'The test was not there when its file was loaded again. Its name must be the same each time.';
      for (const { result } of undone()) this.results.attempt(result.id, attemptWithout('failed', message), false);
    }
    if (undone().length > 0) this.#queue.unshift(undone());
  }

  readonly #onMessage = (message: FromWorker, worker: WorkerProcess): void => {
    switch (message.type) {
      case 'ask':
        return worker.tell({ type: 'answer', mayBegin: !this.#hasBailed });
      case 'begin':
        return void this.#inHand.set(worker, { id: message.id, began: realNow() });
      case 'attempt':
        return this.results.attempt(message.id, message.attempt, message.willRetry);
      case 'skipped':
        return this.results.skipped(message.id, message.reason);
      case 'late':
        return this.results.late(message.id, message.failure);
      case 'hookFailed':
        return this.results.hookFailed(message.id, message.className, message.name, message.attempt);
    }
  };
}

function browserOf([test]: Batch): string {
  return browserKey(test!.variant, test!.result.browser);
}

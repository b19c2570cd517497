import type { RunPlan } from '../../config/settings.js';
import type { TestEvent } from '../../report/ledger/events.js';
import type { Ledger } from '../../report/ledger/ledger.js';
import type { Attempt } from '../../report/model.js';
import { plural } from '../../report/text.js';
import { realNow } from '../../support/real-time.js';
import { seconds } from '../../support/time.js';
import { runsAgainAfterLoss } from '../definition.js';
import type { RunData } from '../hooks/run-hooks.js';
import { type Batch, urgencyOf, weightOf } from './batches.js';
import { Locks } from './locks.js';
import type { FromWorker, Work } from './messages.js';
import type { Outages } from './outages.js';
import type { WorkerPool } from './worker-pool.js';
import { browserKey, type WorkerProcess, type WorkerReply } from './worker-process.js';

interface SchedulerOptions {
  bail?: number;
  /** Present if extensions have hooks. */
  runData?: RunData;
  /** Present if the tests of an application that is down are to be left out. */
  outages?: Outages;
}

/** Hands out classes as workers come free, and hands out again what a lost browser or worker left undone. */
export class Scheduler {
  #queue: Batch[];
  #isStopped = false;
  #working = 0;
  readonly #locks = new Locks();
  readonly #batchOf = new Map<WorkerProcess, Batch>();
  readonly #inHand = new Map<WorkerProcess, { id: string; began: number }>();

  constructor(
    private readonly plan: RunPlan,
    batches: Batch[],
    private readonly workerPool: WorkerPool,
    private readonly ledger: Ledger,
    private readonly options: SchedulerOptions,
  ) {
    this.#queue = [...batches];
  }

  async run(workers: number): Promise<void> {
    // Then the longest, so that none is left to hold up the end. One worker keeps to the order of the files.
    this.#queue.sort((a, b) => urgencyOf(b) - urgencyOf(a) || (workers > 1 ? weightOf(b) - weightOf(a) : 0));
    this.#working = workers;
    this.workerPool.on('message', this.#onMessage);
    await Promise.all(Array.from({ length: workers }, (_, index) => this.#work(index)));
    if (!this.#hasBailed || this.#queue.length === 0) return;
    const reason = `--bail stopped the run after ${plural(this.options.bail!, 'failure')}`;
    this.ledger.events.emit({ type: 'notice', text: `${reason}.` });
    this.#abandon(this.#queue.flat(), reason);
  }

  stop(): void {
    this.#isStopped = true;
    this.options.outages?.stop();
    this.workerPool.off('message', this.#onMessage);
  }

  get #hasBailed(): boolean {
    return this.ledger.failureCount >= (this.options.bail ?? Infinity);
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
      if (this.#leavesOut(batch)) continue;
      this.#batchOf.set(worker, batch);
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
    const problem = !this.#isStopped && (await this.workerPool.finish(index));
    if (problem && !this.#isStopped) this.ledger.events.emit({ type: 'problem', text: problem });
    await this.workerPool.stop(index);
  }

  /** A worker that gets no slot leaves its work to the others, which may well have one. Only the last gives up. */
  #handsBack(batch: Batch, reply: WorkerReply): boolean {
    if (reply.type !== 'error' || !reply.isGridFull || this.#working === 1) return false;
    const undone = batch.filter(({ result }) => result.notRun);
    if (undone.length === 0) return false;
    this.#queue.unshift(undone);
    this.ledger.events.emit({ type: 'notice', text: `${reply.message} The run goes on with fewer workers.` });
    return true;
  }

  /** A worker keeps to its browser for as long as there is work for it that is as urgent as any. */
  #next(worker: WorkerProcess): Batch {
    const isFree = (batch: Batch) => this.#locks.areFree(batch);
    const first = this.#queue.findIndex(isFree);
    const sameBrowser = this.#queue.findIndex((batch) => browserOf(batch) === worker.lastBrowser && isFree(batch));
    const staysPut = sameBrowser >= 0 && urgencyOf(this.#queue[sameBrowser]!) >= urgencyOf(this.#queue[first]!);
    return this.#queue.splice(staysPut ? sameBrowser : first, 1)[0]!;
  }

  #applicationOf([test]: Batch): string {
    return URL.parse(test!.baseUrl ?? this.plan.variants[test!.variant]!.settings.baseUrl ?? '')?.origin ?? '';
  }

  /** Abandons what is left of the batch, if its application has been given up. */
  #leavesOut(batch: Batch): boolean {
    const reason = this.options.outages?.reasonToSkip(this.#applicationOf(batch));
    if (reason) this.#abandon(batch, reason);
    return reason !== undefined;
  }

  async #answer(worker: WorkerProcess): Promise<void> {
    const application = this.#applicationOf(this.#batchOf.get(worker)!);
    await this.options.outages?.decided(application);
    worker.tell({ type: 'answer', mayBegin: !this.#hasBailed && !this.options.outages?.reasonToSkip(application) });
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
      asksFirst: (this.options.bail ?? this.options.outages) !== undefined,
      sendsSteps: this.ledger.events.wantsSteps,
      runData: this.options.runData ?? {},
      tests,
    };
  }

  #afterBatch(batch: Batch, worker: WorkerProcess, reply: WorkerReply): void {
    const { emit } = this.ledger.events;
    const inHand = this.#inHand.get(worker);
    this.#inHand.delete(worker);
    const undone = () => batch.filter(({ result }) => result.notRun);
    const culprit = undone().find(({ result }) => result.id === inHand?.id) ?? undone()[0];

    if (reply.type === 'error') {
      emit({ type: 'problem', text: reply.message });
      // Other browsers may still work, but this one would fail in the same way again and again.
      const doomed = this.#queue.filter((each) => browserOf(each) === browserOf(batch));
      this.#queue = this.#queue.filter((each) => !doomed.includes(each));
      return this.#abandon([...batch, ...doomed.flat()], reply.message.split('\n')[0]!);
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
      const { id, className, attempts } = (culprit ?? batch[0]!).result;
      const losses = attempts.filter(({ status }) => status === 'infrastructure').length;
      if (culprit) emit({ type: 'attempt', test: id, attempt, willRetry: runsAgainAfterLoss(attempt, losses) });
      else emit({ type: 'hookFailed', test: id, attempt, cleanUp: { className, name: 'class clean-up' } });
    } else if (this.#leavesOut(batch)) return;
    else if (
      !this.#hasBailed &&
      !batch.some(({ result }) => result.id === inHand?.id && result.attempts.at(-1)?.status === 'infrastructure')
    ) {
      const message = 'The test was not there when its file was loaded again. Its name must be the same each time.';
      for (const { result } of undone())
        emit({ type: 'attempt', test: result.id, attempt: attemptWithout('failed', message), willRetry: false });
    }
    if (undone().length > 0) this.#queue.unshift(undone());
  }

  #abandon(tests: Batch, reason: string): void {
    this.ledger.events.emit({ type: 'abandoned', tests: tests.map(({ result }) => result.id), reason });
  }

  readonly #onMessage = (message: FromWorker, worker: WorkerProcess): void => {
    if (message.type === 'ask') void this.#answer(worker);
    if (message.type === 'testBegun') this.#inHand.set(worker, { id: message.test, began: realNow() });
    // A worker that is kept may yet hear from a test of an earlier run.
    const result = 'test' in message ? this.ledger.get(message.test) : undefined;
    if (!result) return;
    this.ledger.events.emit(message as TestEvent);
    if (message.type === 'attempt' && !message.willRetry)
      this.options.outages?.note(this.#applicationOf(this.#batchOf.get(worker)!), result);
  };
}

/** For a test whose worker could not record it. */
function attemptWithout(status: Attempt['status'], message: string, began = realNow()): Attempt {
  return {
    status,
    startedAt: new Date(began).toISOString(),
    durationMs: realNow() - began,
    errors: [{ message, stack: '' }],
    steps: [],
    logs: [],
    attachments: [],
  };
}

function browserOf([test]: Batch): string {
  return browserKey(test!.variant, test!.result.browser);
}

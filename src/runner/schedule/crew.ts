import type { RunPlan } from '../../config/settings.js';
import { addSecret, knownSecrets } from '../../log/secrets.js';
import type { ConsoleReporter } from '../../report/console.js';
import type { BrowserInfo } from '../../report/model.js';
import { isAttended } from '../../support/environment.js';
import { SetupError } from '../../support/errors.js';
import type { FromWorker, Listing } from './messages.js';
import { WorkerProcess } from './worker-process.js';

/** The workers of a run. Each has a seat, which a new one takes if it dies. */
export class Crew {
  listener?: (message: FromWorker, worker: WorkerProcess) => void;
  /** Uncaught errors from outside any test. */
  readonly strays: string[] = [];
  /** The browsers that tests have used, by alias. */
  readonly browsers = new Map<string, BrowserInfo>();
  readonly #seats = new Map<number, WorkerProcess>();
  readonly #leaving = new Set<Promise<void>>();

  console?: ConsoleReporter;

  /** With `isKept`, living workers stay for the next run, until `disband`. */
  constructor(
    private readonly plan: RunPlan,
    private readonly startedAt: number,
    private isKept = false,
  ) {}

  /** With `warmUp`, a new worker starts the default browser while it loads specs. */
  at(seat: number, warmUp = false): WorkerProcess {
    const seated = this.#seats.get(seat);
    if (seated?.isAlive) return seated;
    if (seated) void this.dismiss(seat);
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
    const hasKeyboard = seat === 0 && (settings.debug.atPause || isAttended());
    const worker = new WorkerProcess(start, seat + 1, hasKeyboard, (message, from) => this.#onMessage(message, from));
    if (start.warmUp) worker.lastBrowser = `0 ${settings.browser}`;
    this.#seats.set(seat, worker);
    return worker;
  }

  async list(files: string[]): Promise<Listing> {
    const extensions = [...new Set(this.plan.variants.map(({ settings }) => JSON.stringify(settings.extensions)))].map(
      (each) => JSON.parse(each) as string[],
    );
    const ending = await this.at(0).request({ type: 'list', files, extensions });
    if (ending.type === 'listed') return ending;
    throw new SetupError(
      ending.type === 'error'
        ? ending.message
        : `A spec or extension ended the process while it was being loaded${ending.type === 'died' ? ` (${ending.how})` : ''}.`,
    );
  }

  notice(text: string): void {
    this.console?.notice(text);
  }

  /** Before a further run, so that workers read the user's files anew. */
  forgetSpecs(): void {
    this.strays.length = 0;
    for (const worker of this.#seats.values()) worker.tell({ type: 'forget' });
  }

  disband(): Promise<void> {
    this.isKept = false;
    return this.dismissFrom();
  }

  dismiss(seat: number): Promise<void> {
    if (this.isKept && this.#seats.get(seat)?.isAlive) return Promise.resolve();
    const leaving = this.#seats.get(seat)?.stop() ?? Promise.resolve();
    this.#seats.delete(seat);
    this.#leaving.add(leaving);
    return leaving;
  }

  /** Dismisses the workers from this seat on, and waits for all that are leaving. */
  async dismissFrom(first = 0): Promise<void> {
    for (const seat of [...this.#seats.keys()]) if (seat >= first) void this.dismiss(seat);
    await Promise.all(this.#leaving);
  }

  #onMessage(message: FromWorker, worker: WorkerProcess): void {
    if (message.type === 'secrets') message.secrets.forEach(addSecret);
    else if (message.type === 'notice') this.notice(message.text);
    else if (message.type === 'browser') this.browsers.set(message.info.alias, message.info);
    else if (message.type === 'stray')
      this.strays.push(
        `An uncaught error outside any test: ${message.failure.message}\n${message.failure.stack}`.trimEnd(),
      );
    else this.listener?.(message, worker);
  }
}

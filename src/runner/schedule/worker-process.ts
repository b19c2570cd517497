import type { GridSettings } from '../../config/settings.js';
import { ProcessGroup } from '../../session/process-group.js';
import { ignore } from '../../support/errors.js';
import { packagePath } from '../../support/package.js';
import { clearTimeout, setTimeout } from '../../support/real-time.js';
import { within } from '../../support/time.js';
import type { FromWorker, ToWorker, Work } from './messages.js';

// A worker needs this long at most to free its Grid slots.
const STOP_MS = 25_000;
// If the runner is killed, the worker has this long before it is killed too.
const ORPHAN_GRACE_MS = 7000;
const SILENCE_MARGIN_MS = 3000;

/** How a request ended. */
export type WorkerReply =
  | Extract<FromWorker, { type: 'listed' | 'done' | 'error' }>
  | { type: 'died'; how: string }
  /** A test kept the process busy for longer than it may take. */
  | { type: 'blocked'; limitMs: number };

export function browserKey(variant: number, alias: string): string {
  return `${variant} ${alias}`;
}

/** The scheduler's end of a worker. */
export class WorkerProcess {
  /** The settings that it has, as JSON, by variant. */
  readonly #variants = new Map<number, string>();
  #lastBrowser?: string;
  #finish?: (reply: WorkerReply) => void;
  #silence?: NodeJS.Timeout;
  readonly #sessions = new Map<string, GridSettings>();
  readonly #group: ProcessGroup;
  readonly #closed: Promise<WorkerReply>;

  constructor(
    start: Extract<ToWorker, { type: 'start' }>,
    number: number,
    { hasKeyboard, printsToStderr }: { hasKeyboard: boolean; printsToStderr?: boolean },
    listener: (message: FromWorker) => void,
  ) {
    if (start.warmUp) this.#lastBrowser = browserKey(0, start.warmUp.browser);
    const env = { ...process.env, SELENAUT_WORKER: String(number) };
    const args = [packagePath('dist', 'runner', 'execute', 'worker.js')];
    this.#group = new ProcessGroup(process.execPath, args, {
      cwd: start.root,
      env,
      stdio: [hasKeyboard ? 'inherit' : 'ignore', printsToStderr ? 2 : 'inherit', 'inherit', 'ipc'],
      graceMs: ORPHAN_GRACE_MS,
    });
    const { child } = this.#group;
    child.on('message', (message: FromWorker) => {
      if (message.type === 'alive' || message.type === 'testBegun') this.#expectWithin(message.limitMs);
      if (message.type === 'listed' || message.type === 'done' || message.type === 'error') this.#finish?.(message);
      else if (message.type === 'session') this.#noteSession(message);
      else listener(message);
    });
    // Messages may still be on their way when the process has ended.
    const drained = new Promise((resolve) => child.once('disconnect', resolve));
    this.#closed = this.#group.exited.then((how) => within(1000, drained, ignore).then(() => ({ type: 'died', how })));
    child.send(start, ignore);
  }

  get isAlive(): boolean {
    return !this.#group.hasExited;
  }

  /** The `browserKey` of the browser that it used or started last. */
  get lastBrowser(): string | undefined {
    return this.#lastBrowser;
  }

  run({ settings, ...work }: Required<Work>, browser: string): Promise<WorkerReply> {
    const json = JSON.stringify(settings);
    const isKnown = this.#variants.get(work.variant) === json;
    this.#variants.set(work.variant, json);
    this.#lastBrowser = browser;
    return this.request(isKnown ? work : { ...work, settings });
  }

  tell(message: ToWorker): void {
    this.#group.child.send(message, ignore);
  }

  async request(message: ToWorker): Promise<WorkerReply> {
    this.tell(message);
    const reply = await Promise.race([new Promise<WorkerReply>((resolve) => (this.#finish = resolve)), this.#closed]);
    this.#finish = undefined;
    clearTimeout(this.#silence);
    if (reply.type === 'blocked') this.#group.killNow();
    if (reply.type === 'blocked' || reply.type === 'died') await this.#clearUp();
    return reply;
  }

  async stop(): Promise<void> {
    if (this.isAlive) this.tell({ type: 'stop' });
    await within(STOP_MS, this.#group.exited, ignore);
    this.#group.killNow();
    await this.#clearUp();
  }

  #noteSession({ id, grid }: Extract<FromWorker, { type: 'session' }>): void {
    if (grid) this.#sessions.set(id, grid);
    else this.#sessions.delete(id);
  }

  /** A dead worker's sessions would hold their slots until the Grid timed them out. */
  async #clearUp(): Promise<void> {
    await Promise.all([this.#group.stop(), within(1000, this.#closed, ignore)]);
    if (this.#sessions.size === 0) return;
    const { endGridSession } = await import('../../session/grid-session.js');
    await Promise.all([...this.#sessions].map(([id, grid]) => endGridSession(grid, id)));
    this.#sessions.clear();
  }

  #expectWithin(limitMs: number | undefined): void {
    clearTimeout(this.#silence);
    if (limitMs === undefined || !this.#finish || process.env.NODE_OPTIONS?.includes('--inspect')) return;
    this.#silence = setTimeout(
      () => this.#finish?.({ type: 'blocked', limitMs }),
      Math.min(limitMs + SILENCE_MARGIN_MS, 2 ** 31 - 1),
    );
  }
}

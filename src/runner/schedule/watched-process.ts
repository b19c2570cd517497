import type { GridSettings } from '../../config/settings.js';
import { OpenSessions } from '../../session/open-sessions.js';
import { type GroupOptions, ProcessGroup } from '../../session/process-group.js';
import { ignore } from '../../support/errors.js';
import { clearTimeout, setTimeout } from '../../support/real-time.js';
import { within } from '../../support/time.js';

// A child needs this long at most to free its Grid slots.
const STOP_MS = 25_000;
// If this process is killed, the child has this long before it is killed too.
const ORPHAN_GRACE_MS = 7000;
const SILENCE_MARGIN_MS = 3000;

/** What every such child says. */
export type Housekeeping =
  /** A session on a Grid has begun or, without `grid`, ended. */
  | { type: 'session'; id: string; grid?: GridSettings }
  | { type: 'secrets'; secrets: string[] }
  /** Sent every second. Silence for longer than `limitMs` means that the user's code blocks the process. */
  | { type: 'alive'; limitMs?: number };

export type Breakdown =
  | { type: 'died'; how: string }
  /** The user's code kept the process busy for longer than it may take. */
  | { type: 'blocked'; limitMs: number };

/** A child that runs the user's code with browsers. If it hangs or dies, it is ended, and its Grid sessions too. */
export abstract class WatchedProcess<To extends object, From extends { type: string }, Reply extends From> {
  #finish?: (reply: Reply | Breakdown) => void;
  #silence?: NodeJS.Timeout;
  readonly #sessions = new OpenSessions();
  readonly #group: ProcessGroup;
  readonly #closed: Promise<Breakdown>;

  constructor(script: string, options: Pick<GroupOptions, 'cwd' | 'env' | 'stdio'>) {
    this.#group = new ProcessGroup(process.execPath, [script], { ...options, graceMs: ORPHAN_GRACE_MS });
    const { child } = this.#group;
    child.on('message', (message: From) => {
      const common = message as unknown as Housekeeping;
      if (common.type === 'alive') this.expectWithin(common.limitMs);
      if (common.type === 'session') this.#noteSession(common);
      else this.receive(message);
    });
    // Messages may still be on their way when the process has ended.
    const drained = new Promise((resolve) => child.once('disconnect', resolve));
    this.#closed = this.#group.exited.then((how) => within(1000, drained, ignore).then(() => ({ type: 'died', how })));
  }

  get isAlive(): boolean {
    return !this.#group.hasExited;
  }

  tell(message: To | { type: 'stop' }): void {
    this.#group.child.send(message, ignore);
  }

  async request(message: To): Promise<Reply | Breakdown> {
    this.tell(message);
    const answered = new Promise<Reply | Breakdown>((resolve) => (this.#finish = resolve));
    const reply = await Promise.race([answered, this.#closed]);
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

  protected abstract receive(message: From): void;

  /** Ends the request that is under way. */
  protected reply(message: Reply): void {
    this.#finish?.(message);
  }

  protected expectWithin(limitMs: number | undefined): void {
    clearTimeout(this.#silence);
    if (limitMs === undefined || !this.#finish || process.env.NODE_OPTIONS?.includes('--inspect')) return;
    this.#silence = setTimeout(
      () => this.#finish?.({ type: 'blocked', limitMs }),
      Math.min(limitMs + SILENCE_MARGIN_MS, 2 ** 31 - 1),
    );
  }

  #noteSession({ id, grid }: Extract<Housekeeping, { type: 'session' }>): void {
    this.#sessions.note(id, grid);
  }

  async #clearUp(): Promise<void> {
    await Promise.all([this.#group.stop(), within(1000, this.#closed, ignore)]);
    await this.#sessions.endAll();
  }
}

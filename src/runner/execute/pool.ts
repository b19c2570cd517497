import { outsidePhases } from '../../browser/phase.js';
import type { Visit, VisitOptions } from '../../browser/visit.js';
import type { Channel } from '../../channel/channel.js';
import { openChannel, preloadChannel } from '../../channel/open.js';
import { unblockDriver } from '../../channel/unblock.js';
import type { BrowserSettings, GridSettings } from '../../config/settings.js';
import type { BrowserInfo } from '../../report/model.js';
import type { SessionFactory } from '../../extensions/types.js';
import type { Session } from '../../session/session.js';
import { startSession } from '../../session/start.js';
import { ignore, InfrastructureError, messageOf, SetupError } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { beginVisit } from './spare-visit.js';

export interface PoolEvents {
  browser(info: BrowserInfo): void;
  notice(text: string): void;
  /** A session on a Grid has begun or, without `grid`, ended. */
  session?(id: string, grid?: GridSettings): void;
}

/** One browser. */
interface Slot {
  key: string;
  isOnGrid: boolean;
  channel: Promise<Channel>;
  users: number;
  /** The end of the last visit, which a channel without contexts must see before the next. */
  cleaning: Promise<unknown>;
}

const MOST_IDLE_LOCAL = 2;
// Past these, the browser counts as stuck and is replaced.
const END_VISIT_MS = 10_000;
const BEGIN_VISIT_MS = 60_000;
// A request that a Grid has not granted by then is most likely queued, and Grid drops it when the connection closes.
const LAST_GRANT_MS = 4000;

/** A worker's browsers. They last from test to test, and each test has a visit of its own in one. */
export class Pool {
  #slots: Slot[] = [];
  readonly #visits = new Map<Visit, Slot>();
  readonly #stopping = new Set<Promise<unknown>>();
  #isClosed = false;

  constructor(private readonly events: PoolEvents) {}

  /** Starts a browser that a test is likely to want. A failure is reported if and when one does. */
  warmUp(browser: BrowserSettings, factory?: SessionFactory): void {
    this.#start(browser, '', factory);
  }

  /** `name` is what a Grid shows for the session, if one must be started. */
  begin(options: VisitOptions, name: string, expectsMore: boolean): Promise<Visit> {
    return outsidePhases(async () => {
      // A browser may have died while it was idle, which is no test's fault.
      for (let isSecondTry = false; ; isSecondTry = true) {
        const slot = await this.#take(options, name);
        try {
          const channel = await slot.channel;
          const visit = await within(BEGIN_VISIT_MS, beginVisit(channel, options, expectsMore), () => {
            throw new InfrastructureError('The browser was lost: it did not open a window');
          });
          this.#visits.set(visit, slot);
          return visit;
        } catch (error) {
          if (--slot.users === 0) this.#discard(slot);
          if (error instanceof InfrastructureError && !isSecondTry) continue;
          throw error instanceof InfrastructureError || error instanceof SetupError
            ? error
            : new SetupError(`Browser "${options.browser.alias}": ${messageOf(error)}`);
        }
      }
    });
  }

  /** With `isBroken`, the whole browser goes. */
  end(visit: Visit, isBroken = false): void {
    const slot = this.#visits.get(visit);
    if (!slot) return;
    this.#visits.delete(visit);
    slot.users--;
    visit.isOver = true;
    const isSpent = visit.options.browser.grid?.sessionPerTest && slot.users === 0;
    if (isBroken || isSpent || visit.channel.isLost) return this.#discard(slot);
    const ended = outsidePhases(() =>
      within(
        END_VISIT_MS,
        visit.end().then(() => !visit.channel.isLost),
        () => false,
      ),
    );
    slot.cleaning = ended.catch(ignore).then((isClean) => isClean || this.#discard(slot));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const slot of this.#slots) this.#discard(slot);
    await Promise.all(this.#stopping);
  }

  async #take({ browser, extensions }: VisitOptions, name: string): Promise<Slot> {
    const key = JSON.stringify(browser);
    for (const slot of this.#slots.filter((each) => each.key === key)) {
      const channel = await slot.channel.catch(ignore);
      if (channel?.lacks.has('contexts')) await slot.cleaning;
      if (channel?.isLost) this.#discard(slot);
      const isUsable = this.#slots.includes(slot) && (slot.users === 0 || !channel?.lacks.has('contexts'));
      if (isUsable) return Object.assign(slot, { users: slot.users + 1 });
    }
    // An idle session on a Grid holds a slot that this very request may need.
    const idle = this.#slots.filter((slot) => slot.users === 0);
    const local = idle.filter((slot) => !slot.isOnGrid);
    for (const slot of [...idle.filter((each) => each.isOnGrid), ...local.slice(0, -MOST_IDLE_LOCAL)])
      this.#discard(slot);
    return Object.assign(this.#start(browser, name, extensions.sessionFactory), { users: 1 });
  }

  #start(browser: BrowserSettings, name: string, factory?: SessionFactory): Slot {
    if (this.#isClosed) throw new InfrastructureError('The run has ended.');
    const channel = outsidePhases(() => this.#launch(browser, name, factory));
    channel.catch(ignore);
    const slot = {
      key: JSON.stringify(browser),
      isOnGrid: browser.grid !== undefined,
      channel,
      users: 0,
      cleaning: Promise.resolve(),
    };
    this.#slots.push(slot);
    return slot;
  }

  async #launch(browser: BrowserSettings, name: string, factory?: SessionFactory): Promise<Channel> {
    void preloadChannel(browser);
    const session = await startSession(browser, name, factory);
    try {
      await this.#announce(session, browser.grid);
      const open = async () => {
        const opened = await openChannel(session, (text) => this.events.notice(text));
        return [opened, await opened.describe()] as const;
      };
      const [channel, described] = await within(BEGIN_VISIT_MS, open(), () => {
        throw new InfrastructureError('The browser was lost: it started, and then did not answer');
      });
      this.events.browser({ ...described, alias: browser.alias, channel: channel.name, grid: browser.grid?.name });
      return channel;
    } catch (error) {
      await this.#stop(session);
      throw error;
    }
  }

  async #stop(session: Session): Promise<void> {
    await unblockDriver(session);
    await session.stop();
    await this.#announce(session);
  }

  async #announce({ driver, settings }: Session, grid?: GridSettings): Promise<void> {
    if (driver && settings.grid) this.events.session?.((await driver.getSession()).getId(), grid);
  }

  #discard(slot: Slot): void {
    if (!this.#slots.includes(slot)) return;
    this.#slots = this.#slots.filter((each) => each !== slot);
    const stop = (channel: Channel) => (channel.close(), this.#stop(channel.session));
    const stopped = slot.channel.then(stop).catch(ignore);
    const launched = slot.isOnGrid ? within(LAST_GRANT_MS, slot.channel, ignore) : slot.channel;
    const stopping: Promise<unknown> = launched
      .then((channel) => channel && stopped)
      .catch(ignore)
      .finally(() => this.#stopping.delete(stopping));
    this.#stopping.add(stopping);
  }
}

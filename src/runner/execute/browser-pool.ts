import type { UserContext, UserContextOptions } from '../../browser/context/user-context.js';
import { outsidePhases } from '../../browser/steps/phase.js';
import type { Channel } from '../../channel/channel.js';
import { openChannel, preloadChannel } from '../../channel/open.js';
import { unblockDriver } from '../../channel/unblock.js';
import type { BrowserSettings, GridSettings } from '../../config/settings.js';
import type { SessionFactory } from '../../extensions/types.js';
import type { BrowserInfo } from '../../report/model.js';
import { Dashboard } from '../../session/dashboard.js';
import type { Session } from '../../session/session.js';
import { startSession } from '../../session/start.js';
import { inBackground } from '../../support/background.js';
import { ignore, InfrastructureError, messageOf, SetupError } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { succeedsWithin, within } from '../../support/time.js';
import { NextContext, type Wishes } from './next-context.js';

export interface BrowserPoolOptions {
  /** For a caller that starts a Grid only when a browser needs it. Gives the browser with that Grid's URL. */
  locate?(browser: BrowserSettings): Promise<BrowserSettings>;
  browser(info: BrowserInfo): void;
  notice(text: string): void;
  /** A session on a Grid has begun or, without `grid`, ended. */
  session?(id: string, grid?: GridSettings): void;
  /** Its browsers do not keep this process alive. */
  isInBackground?: boolean;
}

/** One browser. */
interface PooledBrowser {
  key: string;
  isOnGrid: boolean;
  channel: Promise<Channel>;
  openContexts: number;
  next?: NextContext;
  dashboard?: Dashboard;
  /** When its Grid will end it, once it has served a test. */
  expiresAt: number;
  /** The end of the last context, which a channel without contexts must see before the next. */
  cleaning: Promise<unknown>;
}

const MOST_IDLE_LOCAL = 2;
// Past these, the browser counts as stuck and is replaced.
const END_CONTEXT_MS = 10_000;
const BEGIN_CONTEXT_MS = 60_000;
// A request that a Grid has not granted by then is most likely queued, and Grid drops it when the connection closes.
const LAST_GRANT_MS = 4000;

/** A worker's browsers. They last from test to test, and each test has a context of its own in one. */
export class BrowserPool {
  #browsers: PooledBrowser[] = [];
  readonly #userContexts = new Map<UserContext, PooledBrowser>();
  readonly #stopping = new Set<Promise<unknown>>();
  #isClosed = false;

  constructor(private readonly options: BrowserPoolOptions) {}

  /** Starts a browser that a test is likely to want. A failure is reported if and when one does. */
  warmUp(browser: BrowserSettings, factory?: SessionFactory): void {
    this.#start(browser, '', factory);
  }

  /** `name` is what a Grid shows for the session, if one must be started. */
  begin(options: UserContextOptions, name: string, wishes: Wishes): Promise<UserContext> {
    return outsidePhases(async () => {
      // A browser may have died while it was idle, which is no test's fault.
      for (let isSecondTry = false; ; isSecondTry = true) {
        const pooled = await this.#take(options, name);
        try {
          const channel = await pooled.channel;
          pooled.next ??= new NextContext(channel);
          const userContext = await within(BEGIN_CONTEXT_MS, pooled.next.take(options, wishes), () => {
            throw new InfrastructureError('The browser was lost: it did not open a window');
          });
          this.#userContexts.set(userContext, pooled);
          pooled.dashboard ??= Dashboard.of(channel.session);
          pooled.expiresAt = channel.session.expiresAt ?? Infinity;
          return userContext;
        } catch (error) {
          if (--pooled.openContexts === 0) this.#discard(pooled);
          if (error instanceof InfrastructureError && !isSecondTry) continue;
          throw error instanceof InfrastructureError || error instanceof SetupError
            ? error
            : new SetupError(`Browser "${options.browser.alias}": ${messageOf(error)}`);
        }
      }
    });
  }

  dashboardOf(userContext: UserContext): Dashboard | undefined {
    return this.#userContexts.get(userContext)?.dashboard;
  }

  /** Closes its context, or keeps that `warm` for the next test. If it is `broken`, the whole browser goes. */
  end(userContext: UserContext, state?: 'warm' | 'broken'): void {
    const pooled = this.#userContexts.get(userContext);
    if (!pooled) return;
    this.#userContexts.delete(userContext);
    pooled.openContexts--;
    userContext.abandon();
    // On a cloud, each failure gets a session and a video that end with it.
    const isLast = userContext.options.browser.grid?.sessionPerTest || pooled.dashboard?.showsFailure;
    const isSpent = isLast && pooled.openContexts === 0;
    if (state === 'broken' || isSpent || userContext.channel.isLost) return this.#discard(pooled);
    const finish = async () => {
      if (state === 'warm' && (await pooled.next!.keepWarm(userContext))) return true;
      return (await succeedsWithin(END_CONTEXT_MS, userContext.close())) && !userContext.channel.isLost;
    };
    pooled.cleaning = outsidePhases(finish).then((isClean) => isClean || this.#discard(pooled));
  }

  /** For when the application may have been built anew. */
  async dropWarm(): Promise<void> {
    for (const { next } of this.#browsers) await next?.dropWarm().catch(ignore);
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    for (const pooled of this.#browsers) this.#discard(pooled);
    await Promise.all(this.#stopping);
  }

  async #take({ browser, extensions, settings }: UserContextOptions, name: string): Promise<PooledBrowser> {
    const key = JSON.stringify(browser);
    for (const pooled of this.#browsers.filter((each) => each.key === key)) {
      const channel = await pooled.channel.catch(ignore);
      if (channel?.lacks.has('contexts')) await pooled.cleaning;
      const isTooOld = pooled.openContexts === 0 && realNow() + settings.testTimeout > pooled.expiresAt;
      if (channel?.isLost || isTooOld) this.#discard(pooled);
      const isUsable =
        this.#browsers.includes(pooled) && (pooled.openContexts === 0 || !channel?.lacks.has('contexts'));
      if (!isUsable) continue;
      pooled.openContexts++;
      return pooled;
    }
    // An idle session on a Grid holds a slot that this very request may need.
    const idle = this.#browsers.filter((pooled) => pooled.openContexts === 0);
    const local = idle.filter((pooled) => !pooled.isOnGrid);
    for (const pooled of [...idle.filter((each) => each.isOnGrid), ...local.slice(0, -MOST_IDLE_LOCAL)])
      this.#discard(pooled);
    const started = this.#start(browser, name, extensions.sessionFactory);
    started.openContexts++;
    return started;
  }

  #start(browser: BrowserSettings, name: string, factory?: SessionFactory): PooledBrowser {
    if (this.#isClosed) throw new InfrastructureError('The run has ended.');
    const launch = () => outsidePhases(() => this.#launch(browser, name, factory));
    const channel = this.options.isInBackground ? inBackground(launch) : launch();
    channel.catch(ignore);
    const pooled = {
      key: JSON.stringify(browser),
      isOnGrid: browser.grid !== undefined,
      channel,
      openContexts: 0,
      expiresAt: Infinity,
      cleaning: Promise.resolve(),
    };
    this.#browsers.push(pooled);
    return pooled;
  }

  async #launch(browser: BrowserSettings, name: string, factory?: SessionFactory): Promise<Channel> {
    void preloadChannel(browser);
    const session = await startSession((await this.options.locate?.(browser)) ?? browser, name, factory);
    try {
      const id = await gridSessionId(session);
      if (id) this.options.session?.(id, browser.grid);
      const open = async () => {
        const opened = await openChannel(session, (text) => this.options.notice(text));
        return [opened, await opened.describe()] as const;
      };
      const [channel, described] = await within(BEGIN_CONTEXT_MS, open(), () => {
        throw new InfrastructureError('The browser was lost: it started, and then did not answer');
      });
      this.options.browser({ ...described, alias: browser.alias, channel: channel.name, grid: browser.grid?.name });
      return channel;
    } catch (error) {
      await this.#stop(session);
      throw error;
    }
  }

  async #stop(session: Session): Promise<void> {
    // A driver that has quit no longer tells it.
    const id = await gridSessionId(session);
    await unblockDriver(session);
    await session.stop();
    if (id) this.options.session?.(id);
  }

  #discard(pooled: PooledBrowser): void {
    if (!this.#browsers.includes(pooled)) return;
    this.#browsers = this.#browsers.filter((each) => each !== pooled);
    const stop = (channel: Channel) => {
      channel.close();
      return this.#stop(channel.session);
    };
    const stopped = pooled.channel.then(stop).catch(ignore);
    const launched = pooled.isOnGrid ? within(LAST_GRANT_MS, pooled.channel, ignore) : pooled.channel;
    const stopping: Promise<unknown> = launched
      .then((channel) => channel && stopped)
      .catch(ignore)
      .finally(() => this.#stopping.delete(stopping));
    this.#stopping.add(stopping);
  }
}

async function gridSessionId({ driver, settings }: Session): Promise<string | undefined> {
  return settings.grid && (await driver?.getSession().catch(ignore))?.getId();
}

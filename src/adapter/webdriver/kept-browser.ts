// A browser that serves one of the suite's drivers after another. It is the suite's own, with its own profile, so
// all that a driver does there is as it would be. Selenaut is a guest on its DevTools socket.
import { UserContext } from '../../browser/context/user-context.js';
import type { CdpContext } from '../../channel/cdp/context.js';
import type { CdpTab } from '../../channel/cdp/tab.js';
import type { Tab } from '../../channel/channel.js';
import { clearChromiumData } from '../../channel/chromium-data.js';
import type { DevToolsCall } from '../../channel/emulation.js';
import { unblockDriver } from '../../channel/unblock.js';
import { loadExtensions } from '../../extensions/load.js';
import type { BrowserInfo } from '../../report/model.js';
import { isChromium } from '../../session/capabilities.js';
import { sendCommand } from '../../session/selenium.js';
import type { Session } from '../../session/session.js';
import { ignore } from '../../support/errors.js';
import { succeedsWithin } from '../../support/time.js';
import type { Handoff } from '../messages.js';
import { RESIZING } from './commands.js';
import type { DriverRequest } from './intercept.js';
import { type Started, startFor } from './start.js';

const CLEAN_MS = 10_000;

export class KeptBrowser {
  /** The window that a new driver starts in. */
  handle = '';
  #rect?: object;

  static async start(key: string | undefined, request: DriverRequest, handoff: Handoff): Promise<KeptBrowser> {
    if (isChromiumRequest(request)) void import('../../channel/cdp/channel.js');
    const started = await startFor(request, handoff);
    const browser = new KeptBrowser(key, started, await joinAsGuest(started.session, handoff).catch(ignore));
    if (browser.userContext) {
      browser.handle = await browser.send<string>('GET', '/window');
      if (key) browser.#rect = await browser.send<object>('GET', '/window/rect').catch(ignore);
    }
    return browser;
  }

  private constructor(
    /** Requests with the same key can share it. Without one, none can. */
    readonly key: string | undefined,
    readonly started: Started,
    readonly userContext: UserContext | undefined,
  ) {}

  get #context(): CdpContext {
    return this.userContext!.context as CdpContext;
  }

  /** Errors are of the suite's own classes. */
  async send<T = unknown>(method: string, path: string, body?: object): Promise<T> {
    return (await sendCommand(this.started.driver, method, path, body)) as T;
  }

  tab(handle: string): Tab | undefined {
    return this.userContext && this.#context.openTabs.get(handle);
  }

  async describe(): Promise<BrowserInfo> {
    const { capabilities, settings } = this.started.session;
    const described = (await this.userContext?.channel.describe()) ?? {
      name: String(capabilities.browserName),
      version: String(capabilities.browserVersion),
      platform: String(capabilities.platformName),
      userAgent: typeof capabilities.userAgent === 'string' ? capabilities.userAgent : '',
    };
    return { ...described, alias: settings.alias, channel: 'webdriver', grid: settings.grid?.name };
  }

  /** Makes it as a new browser, after a driver that has sent these commands. Gives false if that is not certain. */
  clean(used: ReadonlySet<string>): Promise<boolean> {
    return succeedsWithin(CLEAN_MS, this.#clean(used));
  }

  /** Undoes routes, the clock and other changes that a test made. Gives false if that is not certain. */
  async undoChanges(): Promise<boolean> {
    const { userContext } = this;
    if (!userContext || userContext.channel.isLost) return true;
    return (await Promise.all([userContext.traffic.reset(true), userContext.undoChanges()])).every(Boolean);
  }

  async stop(): Promise<void> {
    this.userContext?.abandon();
    this.userContext?.channel.close();
    await unblockDriver(this.started.session);
    await this.started.session.stop();
  }

  async #clean(used: ReadonlySet<string>): Promise<void> {
    const [context, userContext] = [this.#context, this.userContext!];
    if (context.credentials.size > 0 || !(await this.undoChanges())) throw new Error('It cannot be undone.');
    // A new window has no history and no session storage, and closing the old ones stops their scripts.
    const old = await context.tabs();
    const fresh = await context.newTab();
    await Promise.all(old.map((tab) => tab.close()));
    if ((await context.tabs()).length > 1) throw new Error('A window has stayed open.');
    this.handle = fresh.id;
    await Promise.all([this.#clearData(fresh), this.#resetDriver(used, old.length > 1)]);
    userContext.events.takePageErrors();
  }

  async #clearData({ main: { send } }: CdpTab): Promise<void> {
    const { visited, visitedAnywhere } = this.#context;
    const origins = [...visitedAnywhere].filter((origin) => /^(https?|file):/.test(origin));
    visited.clear();
    visitedAnywhere.clear();
    await Promise.all([clearChromiumData(send as DevToolsCall, origins, ignore), send('Network.clearBrowserCache')]);
  }

  async #resetDriver(used: ReadonlySet<string>, hadSeveralWindows: boolean): Promise<void> {
    const { capabilities, settings } = this.started.session;
    // The driver learns of new windows when it lists them.
    await this.send('GET', '/window/handles');
    await this.send('POST', '/window', { handle: this.handle });
    if (used.has('setTimeout')) await this.send('POST', '/timeouts', capabilities.timeouts as object);
    if (used.has('actions')) await this.send('DELETE', '/actions');
    if (hadSeveralWindows || RESIZING.some((name) => used.has(name)))
      await this.send('POST', '/window/rect', this.#rect);
    const logs = JSON.parse(JSON.stringify(settings.capabilities['goog:loggingPrefs'] ?? {})) as object;
    for (const type of new Set(['browser', ...Object.keys(logs)]))
      await this.send('POST', '/se/log', { type }).catch(ignore);
  }
}

function isChromiumRequest({ capabilities }: DriverRequest): boolean {
  return /chrome|edge/i.test(String(capabilities.browserName));
}

async function joinAsGuest(session: Session, { plan }: Handoff): Promise<UserContext | undefined> {
  if (!isChromium(session.settings)) return undefined;
  const [{ settings }] = plan.variants;
  const { CdpChannel } = await import('../../channel/cdp/channel.js');
  const [channel, extensions] = await Promise.all([
    CdpChannel.open(session),
    loadExtensions(settings.extensions, settings.root),
  ]);
  return UserContext.open(channel, { settings, browser: session.settings, extensions, persistent: true, guest: true });
}

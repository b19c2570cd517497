// A browser that serves one of the suite's drivers after another. It is the suite's own, with its own profile, so
// all that a driver does there is as it would be. Selenaut is a guest on its DevTools socket.
import type { UserContext } from '../../browser/context/user-context.js';
import { forgetInput } from '../../browser/input/send.js';
import type { CdpContext } from '../../channel/cdp/context.js';
import type { Tab } from '../../channel/channel.js';
import { unblockDriver } from '../../channel/unblock.js';
import { loadExtensions } from '../../extensions/load.js';
import type { BrowserInfo } from '../../report/model.js';
import { capabilitiesFor } from '../../session/capabilities.js';
import { sendCommand } from '../../session/selenium.js';
import type { Session } from '../../session/session.js';
import { vendorOf } from '../../session/vendors.js';
import { ignore } from '../../support/errors.js';
import { succeedsWithin } from '../../support/time.js';
import type { Handoff } from '../messages.js';
import { RESIZING } from './commands.js';
import { joinAsGuest } from './guest.js';
import type { DriverRequest } from './intercept.js';
import { PORTABLE } from './moved.js';
import { type Started, startFor } from './start.js';

const CLEAN_MS = 10_000;
// Any other capability may have a Grid keep something for each session: a video, a verdict or downloaded files.
const OF_THE_BROWSER = /^(browser(Name|Version)|platformName|setWindowRect|se:remoteUrl|(goog|ms):.*)$/;

export class KeptBrowser {
  /** The window that a new driver starts in. */
  handle = '';
  #rect?: object;

  static async start(wantedKey: string | undefined, request: DriverRequest, handoff: Handoff): Promise<KeptBrowser> {
    if (isChromiumRequest(request)) void import('../../channel/cdp/channel.js');
    const started = await startFor(request, handoff);
    const key = canServeSeveral(started.session) ? wantedKey : undefined;
    const [{ settings }] = handoff.plan.variants;
    const extensions = () => loadExtensions(settings.extensions, settings.root);
    const joining = joinAsGuest(started.session, { settings, extensions, warm: key !== undefined });
    const browser = new KeptBrowser(key, started, await joining.catch(ignore));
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
    /** Each driver that it serves has its own. */
    public userContext: UserContext | undefined,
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
    const context = this.#context;
    const tabs = await context.tabs();
    // An open dialog would hold up every command to its page.
    await Promise.allSettled(tabs.map(({ main }) => main.send('Page.handleJavaScriptDialog', { accept: false })));
    if (context.firstTab.isClosed) context.firstTab = await context.newTab();
    // A warm context keeps static files in its cache, and a new browser has none.
    context.footprint!.missesAnswers();
    forgetInput(context.firstTab);
    const next = await this.userContext!.reset();
    if (typeof next === 'string') throw new Error(`The driver before ${next}.`);
    this.userContext = next;
    this.handle = context.firstTab.id;
    await this.#resetDriver(used, tabs.length > 1);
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
    if (capabilities['se:downloadsEnabled'] === true) {
      const { names } = await this.send<{ names: string[] }>('GET', '/se/files');
      if (names.length > 0) throw new Error('The Grid keeps its downloads.');
    }
    const logs = JSON.parse(JSON.stringify(settings.capabilities['goog:loggingPrefs'] ?? {})) as object;
    for (const type of new Set(['browser', ...Object.keys(logs)]))
      await this.send('POST', '/se/log', { type }).catch(ignore);
  }
}

function canServeSeveral({ settings }: Session): boolean {
  if (!settings.grid) return true;
  const names = Object.keys(capabilitiesFor(settings, {}));
  return !vendorOf(settings) && names.every((name) => OF_THE_BROWSER.test(name) || PORTABLE.includes(name));
}

function isChromiumRequest({ capabilities }: DriverRequest): boolean {
  return /chrome|edge/i.test(String(capabilities.browserName));
}

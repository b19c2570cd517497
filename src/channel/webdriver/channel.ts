import { hasFixedWindow, isChromium, isWebKit } from '../../session/capabilities.js';
import { isUnknownCommand } from '../../session/selenium.js';
import type { Session } from '../../session/session.js';
import { type Channel, type Context, type ContextOptions, type Feature, lacking } from '../channel.js';
import { isInEffect } from '../place-check.js';
import { WebDriverContext } from './context.js';
import { Wire } from './wire.js';

// Our scripts answer within a second, unless the page is stuck.
const SCRIPT_TIMEOUT_MS = 30_000;

// The drivers of phones also say so in an "unknown error".
const NOT_THERE = /unsupported|not (yet )?(been )?(implemented|supported)/i;

export type DevTools = (method: string, params: object) => Promise<unknown>;

/** Plain W3C WebDriver. Where chromedriver's own HTTP commands answer, they fill the gaps of the standard. */
export class WebDriverChannel implements Channel {
  readonly name = 'webdriver';
  readonly isSocket = false;
  readonly lacks = new Set<Feature>(['contexts', 'network', 'responseDetails']);
  /** Sends a DevTools command to the current window. */
  devTools?: DevTools;
  /** A blank window that the next context will use. */
  spare?: string;
  #loadTimeout?: number;

  static async open(session: Session): Promise<WebDriverChannel> {
    const wire = new Wire(session.driver!);
    const channel = new WebDriverChannel(session, wire);
    const { settings } = session;
    await wire.send('POST', '/timeouts', { script: SCRIPT_TIMEOUT_MS, implicit: 0 });
    channel.spare = await wire.send<string>('GET', '/window');

    const path = `/${settings.name === 'edge' ? 'ms' : 'goog'}/cdp/execute`;
    if (isChromium(settings) && (await wire.probe('POST', path, { cmd: 'Browser.getVersion', params: {} })))
      channel.devTools = (cmd, params) => wire.send('POST', path, { cmd, params });
    const vendorOptions =
      (session.capabilities['goog:chromeOptions'] ?? session.capabilities['ms:edgeOptions']) !== undefined;
    // A channel that fell back to this one did not ask for the log.
    const hasLog =
      vendorOptions && settings.channel === 'webdriver' && (await wire.probe('POST', '/se/log', { type: 'browser' }));
    const can: Partial<Record<Feature, unknown>> = {
      pageScripts: channel.devTools,
      clock: channel.devTools,
      media: channel.devTools,
      geolocation: channel.devTools,
      permissions: channel.devTools,
      allCookies: channel.devTools,
      loadErrors: hasLog,
      console: hasLog,
      downloads: session.downloads,
      fullPage: channel.devTools ?? settings.name === 'firefox',
      timeZone:
        channel.devTools ??
        (settings.timeZone &&
          (await wire.send('POST', '/execute/sync', {
            script: `return ${isInEffect('timeZone', settings)}`,
            args: [],
          }))),
      locale: !isWebKit(settings),
      userAgent: !isWebKit(settings),
      nativeDrag: isChromium(settings),
      resize: !hasFixedWindow(session.capabilities),
    };
    for (const [feature, isThere] of Object.entries(can)) if (!isThere) channel.lacks.add(feature as Feature);
    return channel;
  }

  private constructor(
    readonly session: Session,
    readonly wire: Wire,
  ) {}

  get isLost(): boolean {
    return this.wire.isLost;
  }

  newContext(options: ContextOptions): Promise<Context> {
    return WebDriverContext.create(this, options);
  }

  async describe(): ReturnType<Channel['describe']> {
    const { browserName, browserVersion, platformName } = this.session.capabilities;
    const userAgent = await this.wire.at(undefined, () =>
      this.wire.send<string>('POST', '/execute/sync', { script: 'return navigator.userAgent', args: [] }),
    );
    return { name: String(browserName), version: String(browserVersion), platform: String(platformName), userAgent };
  }

  async setLoadTimeout(ms: number): Promise<void> {
    if (this.#loadTimeout !== ms) await this.wire.send('POST', '/timeouts', { pageLoad: Math.min(ms, 2 ** 31 - 1) });
    this.#loadTimeout = ms;
  }

  /** For a feature that only the reply to its command tells of. */
  async using<T>(feature: Feature, work: () => Promise<T>): Promise<T> {
    if (this.lacks.has(feature)) throw lacking(this, feature);
    return work().catch((error: Error) => {
      if (this.isLost || !(isUnknownCommand(error) || NOT_THERE.test(error.message))) throw error;
      this.lacks.add(feature);
      throw lacking(this, feature);
    });
  }

  close(): void {
    this.wire.isLost = true;
  }
}

import type { Protocol } from 'devtools-protocol';
import { InfrastructureError } from '../../support/errors.js';
import { fromCdpCookie } from '../cdp/cookies.js';
import {
  type Context,
  type ContextOptions,
  type Cookie,
  type Credentials,
  type DownloadedFile,
  lacking,
  NOBODY_LISTENS,
} from '../channel.js';
import { watchFolder } from '../folder-downloads.js';
import { drainBrowserLog } from './browser-log.js';
import type { WebDriverChannel } from './channel.js';
import { cleanUp } from './clean-up.js';
import { WebDriverTab } from './tab.js';
import { prepareWindow } from './window.js';
import type { Wire } from './wire.js';

type W3cCookie = Omit<Cookie, 'expires'> & { expiry?: number };

/** The whole browser, for one test at a time. */
export class WebDriverContext implements Context {
  firstTab!: WebDriverTab;
  readonly wire: Wire;
  readonly credentials = new Map<string, Credentials>();
  /** Origins to clear at the end. */
  readonly visited = new Set<string>();
  /** Counts the commands sent through `driver()`. */
  turns = 0;
  readonly #tabs = new Map<string, WebDriverTab>();

  static async create(channel: WebDriverChannel, options: ContextOptions): Promise<WebDriverContext> {
    const context = new WebDriverContext(channel, options);
    const handle = channel.spare!;
    channel.spare = undefined;
    context.firstTab = await context.#adopt(handle);
    return context;
  }

  private constructor(
    readonly channel: WebDriverChannel,
    readonly options: ContextOptions,
  ) {
    this.wire = channel.wire;
    this.wire.reportTo(options.listener);
  }

  async tabs(): Promise<WebDriverTab[]> {
    const handles = await this.wire.at(undefined, () => this.wire.send<string[]>('GET', '/window/handles'));
    for (const handle of handles)
      if (!this.#tabs.has(handle) && handle !== this.channel.spare) await this.#adopt(handle, true);
    return [...this.#tabs].filter(([handle]) => handles.includes(handle)).map(([, tab]) => tab);
  }

  async newTab(): Promise<WebDriverTab> {
    return this.#adopt(await this.#newWindow());
  }

  async openSpare(): Promise<void> {
    this.channel.spare ??= await this.#newWindow();
  }

  async origins(): Promise<string[]> {
    if (!this.channel.lacks.has('console')) await drainBrowserLog(this);
    return [...this.visited];
  }

  async cookies(): Promise<Cookie[]> {
    const { devTools } = this.channel;
    return this.#inAnyWindow(async () => {
      if (devTools)
        return ((await devTools('Network.getAllCookies', {})) as { cookies: Protocol.Network.Cookie[] }).cookies.map(
          fromCdpCookie,
        );
      const cookies = await this.wire.send<W3cCookie[]>('GET', '/cookie');
      return cookies.map(({ expiry, ...cookie }) => ({ ...cookie, ...(expiry && { expires: expiry }) }));
    });
  }

  async setCookies(cookies: Cookie[]): Promise<void> {
    const { devTools } = this.channel;
    if (devTools) return void (await this.#inAnyWindow(() => devTools('Network.setCookies', { cookies })));
    await this.#inAnyWindow(async () => {
      const { hostname } = new URL(await this.wire.send<string>('GET', '/url'));
      for (const { expires, domain, ...cookie } of cookies) {
        if (!`.${hostname}`.endsWith(domain.replace(/^\.?/, '.'))) throw lacking(this.channel, 'allCookies');
        const scope = domain.startsWith('.') && { domain };
        await this.wire.send('POST', '/cookie', {
          cookie: { ...cookie, ...scope, ...(expires && { expiry: Math.round(expires) }) },
        });
      }
    });
  }

  async clearCookies(): Promise<void> {
    const { devTools } = this.channel;
    await this.#inAnyWindow(() => devTools?.('Network.clearBrowserCookies', {}) ?? this.wire.send('DELETE', '/cookie'));
  }

  authenticate(credentials: Credentials): Promise<void> {
    this.credentials.set(credentials.origin, credentials);
    return Promise.resolve();
  }

  async watchDownloads(): Promise<() => Promise<DownloadedFile | undefined>> {
    const { downloads } = this.channel.session;
    if (!downloads) throw lacking(this.channel, 'downloads');
    return watchFolder(downloads);
  }

  async flush(): Promise<void> {
    for (const tab of await this.tabs()) {
      await tab.mainFrame.run('""').catch((error: Error) => {
        if (error instanceof InfrastructureError) throw error;
      });
    }
    if (!this.channel.lacks.has('console')) await drainBrowserLog(this);
  }

  async close(): Promise<void> {
    this.wire.reportTo(NOBODY_LISTENS);
    // The browser remembers answers to challenges, and nothing but its end makes it forget them.
    if (this.credentials.size > 0) return this.channel.close();
    await cleanUp(this);
  }

  async #adopt(handle: string, isPopup = false): Promise<WebDriverTab> {
    const tab = new WebDriverTab(this, handle);
    this.#tabs.set(handle, tab);
    await this.wire
      .at(tab.place, () => prepareWindow(this, isPopup))
      .catch((error: Error) => {
        // A pop-up may close itself at any time.
        if (!isPopup || error instanceof InfrastructureError) throw error;
      });
    return tab;
  }

  #newWindow(): Promise<string> {
    return this.#inAnyWindow(
      async () => (await this.wire.send<{ handle: string }>('POST', '/window/new', { type: 'tab' })).handle,
    );
  }

  async #inAnyWindow<T>(work: () => Promise<T>): Promise<T> {
    const [tab] = await this.tabs();
    return this.wire.at(tab?.place ?? { handle: this.channel.spare!, frames: [] }, work);
  }
}

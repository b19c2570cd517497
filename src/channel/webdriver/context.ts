import type { Protocol } from 'devtools-protocol';
import { InfrastructureError } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { fromCdpCookie } from '../cdp/cookies.js';
import {
  type Context,
  type ContextOptions,
  type Cookie,
  type Credentials,
  type DownloadedFile,
  lacking,
  NOBODY_LISTENS,
  type Tab,
  unlessGone,
  UnsupportedError,
} from '../channel.js';
import { changePermissions, emulateInTarget, type Emulation } from '../emulation.js';
import { watchFolder } from '../folder-downloads.js';
import { drainBrowserLog } from './browser-log.js';
import type { DevTools, WebDriverChannel } from './channel.js';
import { cleanUp } from './clean-up.js';
import { WebDriverScripts } from './scripts.js';
import { WebDriverTab } from './tab.js';
import { prepareWindow } from './window.js';
import type { Wire } from './wire.js';

type W3cCookie = Omit<Cookie, 'expires'> & { expiry?: number };

// WebDriver lists only the windows that are open, so the page must tell of one that has come and gone.
const WATCH_OPENING = `(() => {
  const open = window.open;
  if (!window.__selenautOpened) window.open = (...args) => (window.__selenautOpened.last = open.apply(window, args));
  window.__selenautOpened = {};
  return '';
})()`;
const HAS_OPENED_AND_CLOSED = `window.__selenautOpened?.last?.closed ? 'yes' : ''`;

/** The whole browser, for one test at a time. */
export class WebDriverContext implements Context {
  firstTab!: WebDriverTab;
  readonly wire: Wire;
  readonly credentials = new Map<string, Credentials>();
  readonly scripts = new WebDriverScripts(this);
  emulation?: Emulation;
  /** Origins to clear at the end. */
  readonly visited = new Set<string>();
  /** By origin: the folders of the pages that were shown, under which cookies with a path may lie. */
  readonly folders = new Map<string, Set<string>>();
  /** Whether a page has had a frame from another host. Noted only without DevTools. */
  hadForeignFrame = false;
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

  /** The referrer may be a page that passed the visitor on before any command saw it. */
  noteVisit(origin: string, path: string, referrer: string): void {
    this.visited.add(origin);
    if (URL.canParse(referrer)) this.visited.add(new URL(referrer).origin);
    this.folders.set(origin, (this.folders.get(origin) ?? new Set<string>()).add(path.replace(/[^/]*$/, '')));
  }

  async tabs(): Promise<WebDriverTab[]> {
    const handles = await this.wire.at(undefined, () => this.wire.send<string[]>('GET', '/window/handles'));
    const unprepared = handles.filter(
      (handle) =>
        handle !== this.channel.spare && (!this.#tabs.has(handle) || this.#tabs.get(handle)!.awaitsDocumentSince),
    );
    const empty = await this.#withoutDocument(unprepared, handles);
    for (const handle of unprepared) {
      const tab = this.#tabFor(handle);
      tab.awaitsDocumentSince = empty.includes(handle) ? (tab.awaitsDocumentSince ?? realNow()) : undefined;
      if (!tab.awaitsDocumentSince) await this.#adopt(handle, true);
    }
    return [...this.#tabs].filter(([handle]) => handles.includes(handle)).map(([, tab]) => tab);
  }

  async watchTabs(opener: Tab): Promise<() => Promise<Tab | undefined>> {
    const before = await this.tabs();
    const ask = (expression: string) => opener.mainFrame.run(expression, 'page').catch(unlessGone);
    await ask(WATCH_OPENING);
    return async () => {
      const tab = (await this.tabs()).find((each) => !before.includes(each));
      if (tab?.awaitsDocumentSince && !tab.hasDownloaded) return undefined;
      return tab ?? ((await ask(HAS_OPENED_AND_CLOSED)) ? new WebDriverTab(this, 'closed') : undefined);
    };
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
    return this.inAnyWindow(async () => {
      if (devTools)
        return ((await devTools('Network.getAllCookies', {})) as { cookies: Protocol.Network.Cookie[] }).cookies.map(
          fromCdpCookie,
        );
      const cookies = await this.wire.send<W3cCookie[]>('GET', '/cookie');
      return cookies.map(({ expiry, sameSite, ...cookie }) => ({
        ...cookie,
        ...(expiry && { expires: expiry }),
        // Firefox says "None" also for a cookie that said nothing, and would refuse it back unless it is secure.
        ...(sameSite && (sameSite !== 'None' || cookie.secure) && { sameSite }),
      }));
    });
  }

  async setCookies(cookies: Cookie[]): Promise<void> {
    const { devTools } = this.channel;
    if (devTools) return void (await this.inAnyWindow(() => devTools('Network.setCookies', { cookies })));
    await this.inAnyWindow(async () => {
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
    await this.inAnyWindow(() => devTools?.('Network.clearBrowserCookies', {}) ?? this.wire.send('DELETE', '/cookie'));
  }

  authenticate(credentials: Credentials): Promise<void> {
    this.credentials.set(credentials.origin, credentials);
    return Promise.resolve();
  }

  async emulate(emulation: Emulation): Promise<void> {
    const before = this.emulation ?? {};
    this.emulation = emulation;
    const { devTools } = this.channel;
    await this.inEachWindow((inWindow) => emulateInTarget(inWindow, emulation, before));
    if (devTools) await this.inAnyWindow(() => changePermissions(devTools, before, emulation));
  }

  addScript(source: string): Promise<() => Promise<void>> {
    return this.scripts.add(source);
  }

  async watchDownloads(): Promise<() => Promise<DownloadedFile | undefined>> {
    const { downloads } = this.channel.session;
    if (!downloads) throw lacking(this.channel, 'downloads');
    return watchFolder(downloads);
  }

  async flush(): Promise<void> {
    for (const tab of await this.tabs()) {
      if (tab.awaitsDocumentSince) continue;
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
    await cleanUp(this).catch((error: Error) => {
      // Nor does the only window of a phone forget its history.
      if (!(error instanceof UnsupportedError)) throw error;
      this.channel.close();
    });
  }

  #tabFor(handle: string): WebDriverTab {
    if (!this.#tabs.has(handle)) this.#tabs.set(handle, new WebDriverTab(this, handle));
    return this.#tabs.get(handle)!;
  }

  /** It asks in one of the `open` windows that is known to answer. */
  async #withoutDocument(candidates: string[], open: string[]): Promise<string[]> {
    const { devTools } = this.channel;
    const handle = open.find((each) => !candidates.includes(each));
    if (!devTools || !handle || candidates.length === 0) return [];
    const ask = () => devTools('Target.getTargets', {}) as Promise<Protocol.Target.GetTargetsResponse>;
    const { targetInfos = [] } = (await this.wire.at({ handle, frames: [] }, ask).catch(unlessGone)) ?? {};
    return targetInfos.filter(({ url }) => url === '').map(({ targetId }) => targetId);
  }

  async #adopt(handle: string, isPopup = false): Promise<WebDriverTab> {
    const tab = this.#tabFor(handle);
    await this.wire
      .at(tab.place, () => prepareWindow(this, handle, isPopup))
      .catch((error: Error) => {
        // A pop-up may close itself at any time.
        if (!isPopup || error instanceof InfrastructureError) throw error;
      });
    return tab;
  }

  #newWindow(): Promise<string> {
    const open = async () => (await this.wire.send<{ handle: string }>('POST', '/window/new', { type: 'tab' })).handle;
    return this.channel.using('newWindow', () => this.inAnyWindow(open));
  }

  async inEachWindow(work: (devTools: DevTools, handle: string) => Promise<unknown>): Promise<void> {
    const { devTools } = this.channel;
    if (!devTools) return;
    for (const { place, awaitsDocumentSince } of await this.tabs())
      if (!awaitsDocumentSince) await this.wire.at(place, () => work(devTools, place.handle)).catch(unlessGone);
  }

  async inAnyWindow<T>(work: () => Promise<T>): Promise<T> {
    const tab = (await this.tabs()).find((each) => !each.awaitsDocumentSince);
    return this.wire.at(tab?.place ?? { handle: this.channel.spare!, frames: [] }, work);
  }
}

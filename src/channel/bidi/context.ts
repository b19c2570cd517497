import { randomUUID } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { isChromium } from '../../session/capabilities.js';
import { ignore } from '../../support/errors.js';
import {
  type Context,
  type ContextListener,
  type ContextOptions,
  type Cookie,
  type Credentials,
  type DownloadedFile,
  lacking,
  type MessageListener,
  NOBODY_LISTENS,
  type Tab,
} from '../channel.js';
import { CLIPBOARD_WRITE } from '../chromium-emulation.js';
import type { Emulation } from '../emulation.js';
import { watchFolder } from '../folder-downloads.js';
import { Footprint } from '../footprint.js';
import { downloadPath, type DownloadProgress, finishedDownload } from '../socket-downloads.js';
import type { BidiChannel } from './channel.js';
import { clearCookies, DEFAULT_CONTEXT, getCookies, setCookies } from './cookies.js';
import { BidiEmulation } from './emulation.js';
import { SANDBOX } from './frame.js';
import { BidiNetwork } from './network.js';
import { clean } from './reset.js';
import { BidiScripts } from './scripts.js';
import { BidiTab } from './tab.js';

export class BidiContext implements Context {
  firstTab!: BidiTab;
  readonly network = new BidiNetwork(this);
  readonly scripts = new BidiScripts(this);
  readonly emulation = new BidiEmulation(this);
  readonly credentials = new Map<string, Credentials>();
  readonly openTabs = new Map<string, BidiTab>();
  /** The first download since `watchDownloads`. */
  download?: DownloadProgress;
  /** The origins that its windows have shown. */
  readonly visited = new Set<string>();
  #scripts: string[] = [];
  readonly #everyTab: BidiTab[] = [];
  footprint?: Footprint;
  listener: ContextListener;

  static async create(channel: BidiChannel, options: ContextOptions): Promise<BidiContext> {
    const id = options.persistent
      ? DEFAULT_CONTEXT
      : (await channel.send<{ userContext: string }>('browser.createUserContext')).userContext;
    const context = new BidiContext(channel, id, options);
    channel.contexts.set(id, context);
    await context.#prepare(options);
    await context.#takeProfileCookies();
    context.firstTab = await context.newTab();
    return context;
  }

  private constructor(
    readonly channel: BidiChannel,
    readonly id: string,
    options: ContextOptions,
  ) {
    this.listener = options.listener;
    if (options.warm) this.footprint = new Footprint();
  }

  async #takeProfileCookies(): Promise<void> {
    if (this.id !== DEFAULT_CONTEXT && this.channel.session.settings.profile)
      await this.setCookies(await getCookies(this.channel, DEFAULT_CONTEXT));
  }

  adopt(id: string): BidiTab {
    if (!this.openTabs.has(id)) {
      const tab = new BidiTab(this, id);
      this.openTabs.set(id, tab);
      if (this.#everyTab.push(tab) > 1) this.footprint?.cannotUndo('opened a second window');
    }
    this.channel.activeTab = undefined;
    return this.openTabs.get(id)!;
  }

  async tabs(): Promise<BidiTab[]> {
    // A round trip, so that a window that has just opened or closed is known.
    await this.channel.send('session.status');
    return [...this.openTabs.values()];
  }

  async watchTabs(): Promise<() => Promise<Tab | undefined>> {
    await this.tabs();
    const known = this.#everyTab.length;
    return async () => {
      await this.tabs();
      const tab = this.#everyTab[known];
      if (tab) await this.emulation.prepareFrame(tab.id);
      return tab;
    };
  }

  async newTab(): Promise<BidiTab> {
    const { context } = await this.channel.send<{ context: string }>('browsingContext.create', {
      type: 'tab',
      userContext: this.id,
    });
    const tab = this.adopt(context);
    this.channel.tabs.set(context, tab);
    await this.emulation.prepareFrame(context);
    return (this.channel.activeTab = tab);
  }

  origins(): Promise<string[]> {
    return Promise.resolve([...this.visited]);
  }

  cookies(): Promise<Cookie[]> {
    return getCookies(this.channel, this.id, [...this.visited]);
  }

  setCookies(cookies: Cookie[]): Promise<void> {
    return setCookies(this.channel, this.id, cookies);
  }

  clearCookies(): Promise<void> {
    return clearCookies(this.channel, this.id);
  }

  authenticate(credentials: Credentials): Promise<void> {
    this.credentials.set(credentials.origin, credentials);
    return this.channel.interceptChallenges();
  }

  emulate(emulation: Emulation): Promise<void> {
    return this.emulation.set(emulation);
  }

  addScript(source: string, listener?: MessageListener): Promise<() => Promise<void>> {
    return this.scripts.add(source, listener);
  }

  async watchDownloads(): Promise<() => Promise<DownloadedFile | undefined>> {
    const { send, session, lacks, withoutCommand } = this.channel;
    this.footprint?.cannotUndo('downloaded a file');
    if (lacks.has('downloads')) throw lacking(this.channel, 'downloads');
    if (withoutCommand.has('downloads')) return watchFolder(session.downloads!);
    // A folder for each download, so that the browser need not change its name.
    const destinationFolder = downloadPath(session, `selenaut-download-${randomUUID()}`);
    if (session.scratch) mkdirSync(destinationFolder);
    await send('browser.setDownloadBehavior', {
      downloadBehavior: { type: 'allowed', destinationFolder },
      userContexts: [this.id],
    });
    this.download = undefined;
    return () => finishedDownload(this.download, session, () => this.newTab());
  }

  async flush(): Promise<void> {
    await Promise.all([...this.openTabs.values()].map((tab) => tab.flush()));
  }

  async reset(listener: ContextListener, undoChanges?: () => Promise<void>): Promise<void> {
    const footprint = this.footprint!;
    this.listener = NOBODY_LISTENS;
    await clean(this, footprint, undoChanges);
    if (footprint.obstacle) return;
    await this.#takeProfileCookies();
    this.visited.clear();
    this.footprint = new Footprint();
    this.listener = listener;
  }

  /** The last step of a reset, and so no part of any test's footprint. */
  replaceTab(): Promise<void> {
    return this.channel.inTurn(async () => {
      const old = this.firstTab;
      this.footprint = undefined;
      this.#everyTab.length = 0;
      this.firstTab = await this.newTab();
      await old.close();
    });
  }

  close(): Promise<void> {
    this.listener = NOBODY_LISTENS;
    return this.channel.inTurn(() => this.#remove());
  }

  async #remove(): Promise<void> {
    const { send, contexts, tabs } = this.channel;
    await this.network.set({}).catch(ignore);
    await this.scripts.removeAll().catch(ignore);
    await Promise.all(this.#scripts.map((script) => send('script.removePreloadScript', { script }).catch(ignore)));
    if (this.id === DEFAULT_CONTEXT) await Promise.all([...this.openTabs.values()].map((tab) => tab.close()));
    else await send('browser.removeUserContext', { userContext: this.id });
    contexts.delete(this.id);
    for (const [id, tab] of tabs) if (tab.context === this) tabs.delete(id);
  }

  async #prepare({ engine, pageScripts, warm }: ContextOptions): Promise<void> {
    const { send, session, withoutCommand } = this.channel;
    const { viewport, locale, timeZone } = session.settings;
    const userContexts = [this.id];
    const addScript = async (source: string, sandbox?: string) =>
      (
        await send<{ script: string }>('script.addPreloadScript', {
          functionDeclaration: `() => {${source}\n}`,
          sandbox,
          userContexts,
        })
      ).script;
    [this.#scripts] = await Promise.all([
      Promise.all([addScript(engine, SANDBOX), ...pageScripts.map((source) => addScript(source))]),
      send('browsingContext.setViewport', {
        viewport: { width: viewport.width, height: viewport.height },
        devicePixelRatio: viewport.scale,
        userContexts,
      }),
      isChromium(session.settings) &&
        send('goog:cdp.sendCommand', {
          method: 'Browser.setPermission',
          params: { ...CLIPBOARD_WRITE, browserContextId: this.id === DEFAULT_CONTEXT ? undefined : this.id },
        }).catch(ignore),
      warm && this.channel.watchFootprints(),
      locale && !withoutCommand.has('locale') && send('emulation.setLocaleOverride', { locale, userContexts }),
      timeZone &&
        !withoutCommand.has('timeZone') &&
        send('emulation.setTimezoneOverride', { timezone: timeZone, userContexts }),
    ]);
  }
}

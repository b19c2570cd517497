import type { Protocol } from 'devtools-protocol';
import { ignore } from '../../support/errors.js';
import {
  type Context,
  type ContextListener,
  type ContextOptions,
  type Cookie,
  type Credentials,
  type DownloadedFile,
  type MessageListener,
  NOBODY_LISTENS,
  type Tab,
  unlessGone,
} from '../channel.js';
import { CLIPBOARD_WRITE } from '../chromium-emulation.js';
import { changePermissions, type Emulation } from '../emulation.js';
import { Footprint } from '../footprint.js';
import type { CdpChannel } from './channel.js';
import { fromCdpCookie } from './cookies.js';
import { CdpNetwork } from './network.js';
import { clean } from './reset.js';
import { CdpScripts } from './scripts.js';
import { CdpTab } from './tab.js';
import type { CdpTarget } from './target.js';
import type { CdpWorker } from './worker.js';

export class CdpContext implements Context {
  firstTab!: CdpTab;
  readonly network = new CdpNetwork(this);
  readonly scripts = new CdpScripts(this);
  emulation?: Emulation;
  readonly credentials = new Map<string, Credentials>();
  /** By target id. */
  readonly openTabs = new Map<string, CdpTab>();
  readonly #everyTab: CdpTab[] = [];
  /** The origins that its windows have shown. */
  readonly visited = new Set<string>();
  /** The same, and those of their frames. */
  readonly visitedAnywhere = new Set<string>();
  footprint?: Footprint;
  listener: ContextListener;

  static async create(channel: CdpChannel, options: ContextOptions): Promise<CdpContext> {
    const id = options.persistent
      ? undefined
      : (await channel.send('Target.createBrowserContext', { disposeOnDetach: true })).browserContextId;
    const context = new CdpContext(channel, id, options);
    channel.contexts.set(id, context);
    if (options.guest) return context.#join();
    await context.#takeProfileCookies();
    const mayCopy = channel.send('Browser.setPermission', { ...CLIPBOARD_WRITE, browserContextId: id }).catch(ignore);
    [context.firstTab] = await Promise.all([context.newTab(), mayCopy]);
    return context;
  }

  private constructor(
    readonly channel: CdpChannel,
    readonly id: string | undefined,
    readonly options: ContextOptions,
  ) {
    this.listener = options.listener;
    if (options.warm) this.footprint = new Footprint(true);
  }

  async #takeProfileCookies(): Promise<void> {
    if (!this.id || !this.channel.session.settings.profile) return;
    await this.setCookies((await this.channel.send('Storage.getCookies', {})).cookies.map(fromCdpCookie));
  }

  async #join(): Promise<CdpContext> {
    const { targetInfos } = await this.channel.send('Target.getTargets', {});
    for (const { type, targetId, subtype } of targetInfos)
      if (type === 'page' && !subtype) await this.channel.send('Target.attachToTarget', { targetId, flatten: true });
    this.firstTab = [...this.openTabs.values()][0] ?? (await this.newTab());
    await this.firstTab.main.ready;
    return this;
  }

  adopt(sessionId: string, targetId: string): void {
    const tab = new CdpTab(this, sessionId, targetId);
    this.openTabs.set(targetId, tab);
    this.#everyTab.push(tab);
  }

  async watchTabs(): Promise<() => Promise<Tab | undefined>> {
    await this.tabs();
    const known = this.#everyTab.length;
    return () => this.tabs().then(() => this.#everyTab[known]);
  }

  async tabs(): Promise<CdpTab[]> {
    // A round trip, so that a window that has just opened or closed is known.
    await this.channel.send('Browser.getVersion');
    const tabs = [...this.openTabs.values()];
    await Promise.all(tabs.map((tab) => tab.main.ready.catch(ignore)));
    return tabs.filter((tab) => !tab.isClosed);
  }

  async newTab(): Promise<CdpTab> {
    const { targetId } = await this.channel.send('Target.createTarget', {
      url: 'about:blank',
      browserContextId: this.id,
    });
    const tab = this.openTabs.get(targetId)!;
    await tab.main.ready;
    return tab;
  }

  noteDocument({ securityOrigin, parentId, url }: Protocol.Page.Frame, tab: CdpTab): void {
    this.footprint?.document(url, parentId ? 'frame' : 'window');
    // A pop-up may send its first request before anyone listens.
    if (tab !== this.firstTab && url.startsWith('http')) this.footprint?.missesAnswers();
    this.visitedAnywhere.add(securityOrigin);
    if (!parentId) this.visited.add(securityOrigin);
  }

  origins(): Promise<string[]> {
    return Promise.resolve([...this.visited]);
  }

  async cookies(): Promise<Cookie[]> {
    return (await this.channel.send('Storage.getCookies', { browserContextId: this.id })).cookies.map(fromCdpCookie);
  }

  setCookies(cookies: Cookie[]): Promise<void> {
    return this.channel.send('Storage.setCookies', { cookies, browserContextId: this.id });
  }

  clearCookies(): Promise<void> {
    return this.channel.send('Storage.clearCookies', { browserContextId: this.id });
  }

  async authenticate(credentials: Credentials): Promise<void> {
    this.credentials.set(credentials.origin, credentials);
    await Promise.all(this.targets.map((target) => target.requests.update()));
  }

  async emulate(emulation: Emulation): Promise<void> {
    const { socket } = this.channel;
    const before = this.emulation ?? {};
    this.emulation = emulation;
    await Promise.all(this.targets.map((target) => target.emulate(emulation, before).catch(unlessGone)));
    await changePermissions((method, params) => socket.send(method, params), before, emulation, this.id);
  }

  addScript(source: string, listener?: MessageListener): Promise<() => Promise<void>> {
    return this.scripts.add(source, listener);
  }

  get targets(): CdpTarget[] {
    return [...this.channel.targets.values()].filter((target) => target.tab.context === this);
  }

  get workers(): CdpWorker[] {
    return [...this.channel.workers.values()].filter((worker) => worker.context === this);
  }

  watchDownloads(): Promise<() => Promise<DownloadedFile | undefined>> {
    return this.channel.downloads.watch(this);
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
    this.firstTab.forgetTest();
    this.#everyTab.splice(0, Infinity, this.firstTab);
    this.visited.clear();
    this.visitedAnywhere.clear();
    this.footprint = new Footprint(true);
    this.listener = listener;
  }

  async close(): Promise<void> {
    this.listener = NOBODY_LISTENS;
    if (this.id) await this.channel.send('Target.disposeBrowserContext', { browserContextId: this.id });
    else await Promise.all([...this.openTabs.values()].map((tab) => tab.close()));
    this.channel.contexts.delete(this.id);
    this.channel.downloads.forget(this);
  }
}

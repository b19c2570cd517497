import type { WebDriver } from 'selenium-webdriver';
import { isChromium } from '../../session/capabilities.js';
import { ignore, InfrastructureError } from '../../support/errors.js';
import {
  BLANK_PAGE,
  BLANK_PATH,
  type Dialog,
  type Frame,
  type InputStep,
  type LoadStage,
  type ScreenshotArea,
  type Tab,
  WindowClosedError,
} from '../channel.js';
import { DocumentResponses } from '../document-responses.js';
import { driverOnWindow } from '../driver-on-window.js';
import { flushFrames } from '../flush.js';
import { Navigations } from '../navigations.js';
import type { ResponseData } from '../network.js';
import { Signal } from '../signal.js';
import { ProtocolError } from '../socket.js';
import { isTypeable, keystrokes, toActions } from '../w3c-actions.js';
import type { BidiContext } from './context.js';
import { reportEvent, trackNavigation } from './events.js';
import { BidiFrame } from './frame.js';
import { BidiLoads } from './loads.js';
import type { RequestFacts } from './network.js';
import type { BidiRequest, EventParams, Send } from './protocol.js';
import { trackFootprint } from './reset.js';

export class BidiTab implements Tab {
  readonly mainFrame: BidiFrame;
  readonly changed = new Signal();
  readonly navigations = new Navigations(this.changed);
  readonly responses = new DocumentResponses();
  isClosed = false;
  isNewPopup = false;
  realmsAnnounced: Promise<unknown> = Promise.resolve();
  hasDownloaded = false;
  readonly #loads = new BidiLoads(this);
  readonly #challenged = new Set<string>();
  readonly #send: Send;

  constructor(
    readonly context: BidiContext,
    readonly id: string,
  ) {
    this.mainFrame = new BidiFrame(this, id);
    this.#send = context.channel.send;
  }

  get mayBeNavigating(): boolean {
    return this.navigations.any;
  }

  get response(): ResponseData | undefined {
    return this.responses.current;
  }

  throwIfGone(): void {
    if (this.context.channel.isLost) throw new InfrastructureError('The browser was lost: its socket closed');
    if (this.isClosed) throw new WindowClosedError();
  }

  /** `id` is this window's, or that of a frame in it. */
  onEvent(method: string, id: string, params: EventParams): void {
    const { context } = this;
    if (context.scripts.take(method, params, this)) return;
    this.#followDocument(method, id, params);
    if (this.isNewPopup && id === this.id && method === 'browsingContext.navigationCommitted') this.#announceRealms();
    trackFootprint(method, params, this);
    trackNavigation(method, id, params, this.navigations);
    // An older Firefox says no more of a navigation that has turned out to be a download.
    if (method === 'network.responseCompleted' && params.navigation && context.channel.withoutCommand.has('downloads'))
      if (Math.floor(params.response!.status / 100) !== 3) this.navigations.answered(id, params.navigation);
    reportEvent(method, params, context.listener, this);
    context.network.onEvent(method, params);
    this.#loads.onEvent(method, id, params);
    // No event tells of a download that nobody has asked for.
    if (
      this.isNewPopup &&
      method === 'network.fetchError' &&
      params.navigation &&
      params.errorText === 'net::ERR_ABORTED'
    )
      this.hasDownloaded = true;
    if (id === this.id && /Committed|domContentLoaded/.test(method) && URL.canParse(params.url ?? ''))
      context.visited.add(new URL(params.url!).origin);
    if (method === 'browsingContext.contextDestroyed') {
      context.channel.tabs.delete(id);
      if (id === this.id) this.isClosed = context.openTabs.delete(id);
      if (this.isClosed) context.footprint?.cannotUndo('closed its window');
    } else if (method === 'browsingContext.userPromptOpened') {
      const { accept, text = params.defaultValue } = context.listener.dialog({
        type: params.type as Dialog['type'],
        message: params.message ?? '',
      });
      this.#send('browsingContext.handleUserPrompt', { context: id, accept, userText: text }).catch(ignore);
    } else if (method === 'browsingContext.downloadWillBegin') {
      this.hasDownloaded = true;
      context.download ??= { name: params.suggestedFilename!, state: 'running' };
    } else if (method === 'browsingContext.downloadEnd' && context.download?.state === 'running') {
      context.download.state = params.status === 'complete' ? 'complete' : 'broken';
      context.download.file = params.filepath ?? undefined;
    } else if (params.isBlocked) {
      this.#answerRequest(method, params.request!, {
        isNavigation: id === this.id && Boolean(params.navigation),
        followsRedirect: Boolean(params.redirectCount),
      }).catch(ignore);
    }
    this.changed.notify();
  }

  #followDocument(method: string, id: string, { navigation, url = '' }: EventParams): void {
    const { emulation } = this.context;
    const isCommit = method === 'browsingContext.navigationCommitted';
    if (isCommit) emulation.prepareFrame(id).catch(ignore);
    if (id !== this.id) return;
    if (isCommit || method === 'browsingContext.navigationStarted') emulation.prepareOrigin(url).catch(ignore);
    if (navigation && (isCommit || method === 'browsingContext.domContentLoaded')) this.responses.committed(navigation);
  }

  /** Chromium loses track of the realms of a pop-up whose first page keeps the blank one's window, and then never answers. */
  #announceRealms(): void {
    this.isNewPopup = false;
    if (!isChromium(this.context.channel.session.settings)) return;
    const announce = async () => {
      const { session } = await this.#send<{ session: string }>('goog:cdp.getSession', { context: this.id });
      for (const method of ['Runtime.disable', 'Runtime.enable'])
        await this.#send('goog:cdp.sendCommand', { method, params: {}, session });
    };
    this.realmsAnnounced = announce().catch(ignore);
  }

  #answerRequest(method: string, data: BidiRequest, facts: RequestFacts): Promise<unknown> {
    const { request, url } = data;
    if (method === 'network.beforeRequestSent') {
      if (!url.endsWith(BLANK_PATH)) return this.context.network.answer(data, facts);
      const headers = [{ name: 'content-type', value: { type: 'string', value: 'text/html' } }];
      return this.#send('network.provideResponse', {
        request,
        statusCode: 200,
        headers,
        body: { type: 'string', value: BLANK_PAGE },
      });
    }
    const known = this.context.credentials.get(new URL(url).origin);
    // A second challenge means that they were wrong.
    if (!known || this.#challenged.has(request))
      return this.#send('network.continueWithAuth', { request, action: 'cancel' });
    this.#challenged.add(request);
    const credentials = { type: 'password', username: known.username, password: known.password };
    return this.#send('network.continueWithAuth', { request, action: 'provideCredentials', credentials });
  }

  get takesInputByFrame(): boolean {
    return this.context.channel.session.settings.name === 'firefox';
  }

  async navigate(url: string, timeoutMs: number, until?: LoadStage): Promise<void> {
    await this.context.emulation.prepareOrigin(url);
    return this.#loads.navigate(url, timeoutMs, until);
  }

  traverse(delta: -1 | 0 | 1, timeoutMs: number): Promise<void> {
    return this.#loads.traverse(delta, timeoutMs);
  }

  async visitBlank(origin: string, timeoutMs: number): Promise<void> {
    const contexts = [this.id];
    const { subscription } = await this.#send<{ subscription: string }>('session.subscribe', {
      events: ['network.beforeRequestSent'],
      contexts,
    });
    const urlPatterns = [{ type: 'string', pattern: origin + BLANK_PATH }];
    const { intercept } = await this.#send<{ intercept: string }>('network.addIntercept', {
      phases: ['beforeRequestSent'],
      urlPatterns,
      contexts,
    });
    await this.navigate(origin + BLANK_PATH, timeoutMs);
    await Promise.all([
      this.#send('network.removeIntercept', { intercept }),
      this.#send('session.unsubscribe', { subscriptions: [subscription] }),
    ]);
  }

  async input(steps: InputStep[], frame?: Frame): Promise<void> {
    await this.#bringToFront();
    const context = frame && this.takesInputByFrame ? (frame as BidiFrame).id : this.id;
    await this.#send('input.performActions', { context, actions: toActions(steps) }).catch((error: Error) => {
      // Leaving the page, or closing the window, may be just what the input was for.
      if (!(error instanceof ProtocolError) || /^(invalid argument|move target)/.test(error.message)) throw error;
    });
  }

  canInsert(text: string): boolean {
    return isTypeable(text);
  }

  insertText(text: string, frame: Frame): Promise<void> {
    return this.input(keystrokes(text), frame);
  }

  async screenshot(area: ScreenshotArea): Promise<Buffer> {
    await this.#bringToFront();
    const where = {
      origin: area.of === 'viewport' ? 'viewport' : 'document',
      clip: area.of === 'element' ? { type: 'box', ...area.box } : undefined,
    };
    const { data } = await this.#send<{ data: string }>('browsingContext.captureScreenshot', {
      context: this.id,
      ...where,
    });
    return Buffer.from(data, 'base64');
  }

  async resize(width: number, height: number): Promise<void> {
    await this.#send('browsingContext.setViewport', { context: this.id, viewport: { width, height } });
  }

  driver(around: Parameters<Tab['driver']>[0]): Promise<WebDriver> {
    return driverOnWindow(this.context.channel.session, this.id, around);
  }

  flush(): Promise<void> {
    const ids = [...this.context.channel.tabs].filter(([id, tab]) => tab === this && !this.navigations.isPending(id));
    return flushFrames(ids.map(([id]) => new BidiFrame(this, id)));
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    await this.#send('browsingContext.close', { context: this.id });
    await this.changed.until(() => this.isClosed, 5000);
  }

  async #bringToFront(): Promise<void> {
    this.throwIfGone();
    const { channel } = this.context;
    if (channel.activeTab !== this) await this.#send('browsingContext.activate', { context: this.id });
    channel.activeTab = this;
  }
}

import { isChromium } from '../../session/capabilities.js';
import type { Session } from '../../session/session.js';
import { ignore } from '../../support/errors.js';
import type { Channel, Context, ContextOptions, Feature } from '../channel.js';
import { isInEffect } from '../place-check.js';
import { connectAnnounced } from '../socket-url.js';
import type { Socket } from '../socket.js';
import { BidiContext } from './context.js';
import type { EventParams, Send } from './protocol.js';
import { FOOTPRINT_EVENTS, trackPreflight, trackWorker } from './reset.js';
import type { BidiTab } from './tab.js';

const EVENTS = [
  'browsingContext',
  'log.entryAdded',
  'network.responseStarted',
  'network.responseCompleted',
  'network.fetchError',
  'network.authRequired',
];

/** Those that an older browser may not have. */
const NEWER_COMMANDS = {
  locale: 'emulation.setLocaleOverride',
  timeZone: 'emulation.setTimezoneOverride',
  downloads: 'browser.setDownloadBehavior',
  offline: 'emulation.setNetworkConditions',
  bodies: 'network.addDataCollector',
} as const satisfies Partial<Record<Feature, string>>;
type Newer = keyof typeof NEWER_COMMANDS;

export class BidiChannel implements Channel {
  readonly name = 'bidi';
  readonly lacks = new Set<Feature>();
  /** The features that the browser has no command for. It may have them in another way. */
  readonly withoutCommand = new Set<Newer>();
  readonly isSocket = true;
  readonly send: Send;
  /** By user context id. */
  readonly contexts = new Map<string, BidiContext>();
  /** The tab of each window and frame, by browsing context id. */
  readonly tabs = new Map<string, BidiTab>();
  /** The one in front. */
  activeTab?: BidiTab;
  #changes: Promise<unknown> = Promise.resolve();
  #challenges?: Promise<unknown>;
  #footprints?: Promise<unknown>;

  static async open(session: Session): Promise<BidiChannel> {
    const url = session.capabilities.webSocketUrl;
    if (typeof url !== 'string') throw new Error('the session offers no BiDi socket');
    const channel = new BidiChannel(await connectAnnounced(url, session), session);
    if (session.bidiCapabilities) {
      const request = { capabilities: { alwaysMatch: { ...session.bidiCapabilities, webSocketUrl: undefined } } };
      const { capabilities } = await channel.send<{ capabilities: object }>('session.new', request);
      for (const [name, value] of Object.entries(capabilities)) session.capabilities[name] = value;
    }
    if (!isChromium(session.settings)) channel.lacks.add('nativeDrag').add('offlineWorkers').add('media');
    await Promise.all([
      channel.send('session.subscribe', { events: EVENTS }),
      channel.send('session.subscribe', { events: ['browsingContext.historyUpdated'] }).catch(ignore),
      ...(Object.keys(NEWER_COMMANDS) as Newer[]).map((feature) => channel.#learn(feature)),
    ]);
    return channel;
  }

  private constructor(
    readonly socket: Socket,
    readonly session: Session,
  ) {
    this.send = (method, params) => socket.send(method, params) as Promise<never>;
    socket.on('event', (method, params) => this.#onEvent(method, params as EventParams));
    socket.lost.catch(() => this.tabs.forEach((tab) => tab.changed.notify()));
  }

  get isLost(): boolean {
    return this.socket.isLost;
  }

  newContext(options: ContextOptions): Promise<Context> {
    return this.inTurn(() => BidiContext.create(this, options));
  }

  /** Firefox trips over a tab that is closing while it prepares another context. */
  inTurn<T>(change: () => Promise<T>): Promise<T> {
    const result = this.#changes.then(change);
    this.#changes = result.catch(ignore);
    return result;
  }

  async describe(): ReturnType<Channel['describe']> {
    const {
      browserName,
      browserVersion,
      platformName,
      userAgent = this.session.settings.userAgent,
    } = this.session.capabilities;
    const askPage = () => this.#askPage<string>('navigator.userAgent').catch(ignore);
    const agent = typeof userAgent === 'string' ? userAgent : ((await askPage()) ?? '');
    return {
      name: String(browserName),
      version: String(browserVersion),
      platform: String(platformName),
      userAgent: agent,
    };
  }

  /** Put off until it is needed, since in Chromium it pauses every request. */
  async interceptChallenges(): Promise<void> {
    await (this.#challenges ??= this.send('network.addIntercept', { phases: ['authRequired'] }));
  }

  /** Put off too, since it adds an event to every request. */
  async watchFootprints(): Promise<void> {
    await (this.#footprints ??= this.send('session.subscribe', { events: FOOTPRINT_EVENTS }));
  }

  close(): void {
    this.socket.fail('it was closed');
  }

  /** Without its parameters, a command that is there is refused for another reason than one that is not. */
  async #learn(feature: Newer): Promise<void> {
    const isUnknown = await this.send(NEWER_COMMANDS[feature]).then(
      () => false,
      (error: Error) => /^(unknown command|unsupported operation)/.test(error.message),
    );
    if (!isUnknown) return;
    this.withoutCommand.add(feature);
    const { settings, downloads } = this.session;
    const hasOtherWay =
      feature === 'locale' || feature === 'timeZone'
        ? settings[feature] && (await this.#askPage(isInEffect(feature, settings)))
        : feature === 'downloads' && downloads;
    if (!hasOtherWay) this.lacks.add(feature);
  }

  async #askPage<T>(expression: string): Promise<T | undefined> {
    const { contexts } = await this.send<{ contexts: { context: string }[] }>('browsingContext.getTree', {
      maxDepth: 0,
    });
    const request = { expression, target: { context: contexts[0]?.context }, awaitPromise: false };
    return (await this.send<{ result?: { value: T } }>('script.evaluate', request)).result?.value;
  }

  #onEvent(method: string, params: EventParams): void {
    if (method.startsWith('script.realm'))
      return this.contexts.forEach(({ footprint }) => footprint && trackWorker(footprint, method, params));
    const id = params.context ?? params.source?.context ?? '';
    if (method === 'browsingContext.contextCreated') {
      const tab = params.parent ? this.tabs.get(params.parent) : this.contexts.get(params.userContext ?? '')?.adopt(id);
      if (tab) this.tabs.set(id, tab);
      if (tab && !params.parent && params.originalOpener) tab.isNewPopup = true;
      return;
    }
    const tab = this.tabs.get(id);
    if (tab) return tab.onEvent(method, id, params);
    if (!id) this.contexts.forEach(({ footprint }) => footprint && trackPreflight(footprint, method, params));
    // Nothing may be left waiting for an answer, also in a window that is not ours.
    if (method === 'browsingContext.userPromptOpened')
      this.send('browsingContext.handleUserPrompt', { context: id, accept: true }).catch(ignore);
    if (method === 'network.beforeRequestSent' && params.isBlocked)
      this.send('network.continueRequest', { request: params.request!.request }).catch(ignore);
    if (method === 'network.authRequired' && params.isBlocked)
      this.send('network.continueWithAuth', { request: params.request!.request, action: 'cancel' }).catch(ignore);
  }
}

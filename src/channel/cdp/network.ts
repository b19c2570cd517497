import { STATUS_CODES } from 'node:http';
import type { Protocol } from 'devtools-protocol';
import { ignore, InfrastructureError } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { cutSockets } from '../cut-sockets.js';
import { Exchanges } from '../exchanges.js';
import { lowerCased, type Network, type NetworkOptions, type ResponseData, UNTOUCHED, WORKER_MS } from '../network.js';
import type { CdpContext } from './context.js';
import { bodyOf, trackExchange } from './exchanges.js';
import type { CdpEvent, Send } from './protocol.js';
import type { CdpTarget } from './target.js';

const KEPT_BYTES = 100 * 2 ** 20;

/** Durable bodies outlast the page that asked for them. */
export function watchNetwork(send: Send, enableDurableMessages?: boolean): Promise<unknown> {
  return send('Network.enable', { maxTotalBufferSize: KEPT_BYTES, enableDurableMessages });
}

export class CdpNetwork implements Network {
  options: NetworkOptions = {};
  #isWatching = false;
  readonly #exchanges = new Exchanges((exchange) => this.context.listener.requested(exchange));
  /** Requests under way, by id. */
  readonly #open = new Map<string, { method: string; isDocument: boolean; onEnd?: () => void }>();

  constructor(private readonly context: CdpContext) {}

  get isInUse(): boolean {
    return this.#isWatching || Object.values(this.options).some(Boolean);
  }

  async set(options: NetworkOptions): Promise<void> {
    if (options.offline && !this.options.offline) {
      // Offline mode holds only for sockets that open while the network is watched, as one that reconnects now does.
      await this.#set({ ...options, offline: false }, true);
      await this.#cutSockets();
    }
    await this.#set(options);
  }

  async #cutSockets(): Promise<void> {
    const { channel, targets, workers } = this.context;
    const via = (sessionId: string) => (method: string, params: object) =>
      channel.socket.send(method, params, sessionId);
    const inPages = targets.flatMap(({ sessionId, worlds }) =>
      [...worlds.page.values()].map((uniqueContextId) => cutSockets(via(sessionId), { uniqueContextId })),
    );
    // A frame may go at any time, and a worker that has stopped answers nothing.
    const inWorkers = workers.map(({ sessionId }) => within(WORKER_MS, cutSockets(via(sessionId)), ignore));
    await Promise.allSettled([...inPages, ...inWorkers]);
  }

  async #set(options: NetworkOptions, isWatching = false): Promise<void> {
    this.options = options;
    if (options.intercept) this.context.footprint?.missesAnswers();
    this.#isWatching = isWatching;
    const update = (target: CdpTarget) =>
      Promise.all([target.requests.update(), this.apply(target.send, target.isMain)]).catch((error: Error) => {
        // A frame or pop-up may go at any time.
        if (error instanceof InfrastructureError || (target.isMain && !target.tab.isClosed)) throw error;
      });
    await Promise.all([
      ...this.context.targets.map(update),
      ...this.context.workers.map((each) => each.updateNetwork()),
    ]);
  }

  apply(send: Send, isWindow = false): Promise<unknown> {
    const { intercept, keepsBodies, offline = false, bypassesServiceWorkers = false } = this.options;
    return Promise.all([
      watchNetwork(send, keepsBodies),
      // What comes from the cache would never meet a route.
      send('Network.setCacheDisabled', { cacheDisabled: intercept !== undefined }),
      send('Network.setBypassServiceWorker', { bypass: bypassesServiceWorkers }),
      send('Network.emulateNetworkConditions', { offline, latency: 0, downloadThroughput: -1, uploadThroughput: -1 }),
      this.isInUse || isWindow || this.context.footprint || send('Network.disable'),
    ]);
  }

  /** A request that the browser will not take as changed must not be left waiting. */
  answer(event: Protocol.Fetch.RequestPausedEvent, send: Send): Promise<void> {
    return this.#answer(event, send).catch(async (error: Error) => {
      await send('Fetch.failRequest', { requestId: event.requestId, errorReason: 'Failed' });
      this.context.listener.requestFailed(`${event.request.url} could not be routed: ${error.message}`);
    });
  }

  async #answer(
    { requestId, request, resourceType, frameId }: Protocol.Fetch.RequestPausedEvent,
    send: Send,
  ): Promise<void> {
    const { url, method, headers, postDataEntries } = request;
    const body =
      postDataEntries && Buffer.concat(postDataEntries.map(({ bytes = '' }) => Buffer.from(bytes, 'base64')));
    const isNavigation = resourceType === 'Document' && this.context.openTabs.has(frameId);
    const decision =
      (await this.options.intercept?.({
        url,
        method,
        headers: lowerCased(Object.entries(headers)),
        body,
        isNavigation,
      })) ?? UNTOUCHED;
    const listed = (pairs: [string, string][]) => pairs.map(([name, value]) => ({ name, value }));
    if (decision.kind === 'abort') return send('Fetch.failRequest', { requestId, errorReason: 'Failed' });
    if (decision.kind === 'answer') {
      const { status, headers, body } = decision;
      return send('Fetch.fulfillRequest', {
        requestId,
        responseCode: status,
        responsePhrase: STATUS_CODES[status] ?? 'Unknown',
        responseHeaders: listed(headers),
        body: body.toString('base64'),
      });
    }
    const { changes } = decision;
    return send('Fetch.continueRequest', {
      requestId,
      url: changes.url,
      method: changes.method,
      headers: changes.headers && listed(Object.entries(changes.headers)),
      postData: changes.body?.toString('base64'),
    });
  }

  onEvent(event: CdpEvent, { send, tab }: CdpTarget): void {
    trackExchange(event, this.#exchanges, send);
    if (event.method === 'Network.loadingFinished' || event.method === 'Network.loadingFailed') {
      this.#open.get(event.params.requestId)?.onEnd?.();
      this.#open.delete(event.params.requestId);
    } else if (event.method === 'Network.requestWillBeSent') {
      const { requestId, request, redirectResponse, type } = event.params;
      if (!this.options.onResponse && type !== 'Document') return;
      if (redirectResponse) this.#announce(requestId, redirectResponse, () => Promise.resolve(undefined));
      this.#open.set(requestId, { method: request.method, isDocument: type === 'Document' });
    } else if (event.method === 'Network.responseReceived') {
      const { requestId, response, frameId, loaderId } = event.params;
      const open = this.#open.get(requestId);
      if (!open) return;
      const ended = new Promise<void>((resolve) => (open.onEnd = resolve));
      const read = () => ended.then(() => bodyOf(requestId, send)).catch(ignore);
      const data = this.#announce(requestId, response, read);
      if (data?.isDocument && frameId === tab.id) tab.responses.received(loaderId, data);
    }
  }

  #announce(
    id: string,
    { url, status, headers }: Protocol.Network.Response,
    body: ResponseData['body'],
  ): ResponseData | undefined {
    const { method, isDocument = false } = this.#open.get(id) ?? {};
    if (!method) return undefined;
    const data = { url, status, method, isDocument, headers: lowerCased(Object.entries(headers)), body };
    this.options.onResponse?.(data);
    return data;
  }
}

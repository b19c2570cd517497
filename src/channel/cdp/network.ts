import { STATUS_CODES } from 'node:http';
import type { Protocol } from 'devtools-protocol';
import { ignore, InfrastructureError } from '../../support/errors.js';
import { lowerCased, type Network, type NetworkWishes, type ResponseData, UNTOUCHED } from '../network.js';
import type { CdpContext } from './context.js';
import type { CdpEvent, Send } from './protocol.js';
import type { CdpTarget } from './target.js';

export class CdpNetwork implements Network {
  wishes: NetworkWishes = {};
  /** Requests under way, by id. */
  readonly #open = new Map<string, { method: string; isDocument: boolean; response?: Protocol.Network.Response }>();

  constructor(private readonly context: CdpContext) {}

  get isInUse(): boolean {
    return Object.values(this.wishes).some(Boolean);
  }

  async set(wishes: NetworkWishes): Promise<void> {
    this.wishes = wishes;
    if (!wishes.onResponse) this.#open.clear();
    const update = (target: CdpTarget) =>
      Promise.all([target.requests.update(), this.apply(target)]).catch((error: Error) => {
        // A frame or pop-up may go at any time.
        if (error instanceof InfrastructureError || (target.isMain && !target.tab.isClosed)) throw error;
      });
    await Promise.all(this.context.targets.map(update));
  }

  apply({ send }: CdpTarget): Promise<unknown> {
    const { intercept, offline = false } = this.wishes;
    return Promise.all([
      send('Network.enable', {}),
      // What comes from the cache or a service worker would never meet a route.
      send('Network.setCacheDisabled', { cacheDisabled: intercept !== undefined }),
      send('Network.setBypassServiceWorker', { bypass: intercept !== undefined }),
      send('Network.emulateNetworkConditions', { offline, latency: 0, downloadThroughput: -1, uploadThroughput: -1 }),
      this.isInUse || send('Network.disable'),
    ]);
  }

  /** A request that the browser will not take as changed must not be left waiting. */
  answer(event: Protocol.Fetch.RequestPausedEvent, send: Send): Promise<void> {
    return this.#answer(event, send).catch(async (error: Error) => {
      await send('Fetch.failRequest', { requestId: event.requestId, errorReason: 'Failed' });
      this.context.listener.requestFailed(`${event.request.url} could not be routed: ${error.message}`);
    });
  }

  async #answer({ requestId, request }: Protocol.Fetch.RequestPausedEvent, send: Send): Promise<void> {
    const { url, method, headers, postDataEntries } = request;
    const body =
      postDataEntries && Buffer.concat(postDataEntries.map(({ bytes = '' }) => Buffer.from(bytes, 'base64')));
    const fate =
      (await this.wishes.intercept?.({ url, method, headers: lowerCased(Object.entries(headers)), body })) ?? UNTOUCHED;
    const listed = (pairs: [string, string][]) => pairs.map(([name, value]) => ({ name, value }));
    if (fate.kind === 'abort') return send('Fetch.failRequest', { requestId, errorReason: 'Failed' });
    if (fate.kind === 'answer') {
      const { status, headers, body } = fate;
      return send('Fetch.fulfillRequest', {
        requestId,
        responseCode: status,
        responsePhrase: STATUS_CODES[status] ?? 'Unknown',
        responseHeaders: listed(headers),
        body: body.toString('base64'),
      });
    }
    const { changes } = fate;
    return send('Fetch.continueRequest', {
      requestId,
      url: changes.url,
      method: changes.method,
      headers: changes.headers && listed(Object.entries(changes.headers)),
      postData: changes.body?.toString('base64'),
    });
  }

  onEvent(event: CdpEvent, { send }: CdpTarget): void {
    if (!this.wishes.onResponse) return;
    if (event.method === 'Network.requestWillBeSent') {
      const { requestId, request, redirectResponse, type } = event.params;
      if (redirectResponse) this.#complete(requestId, () => Promise.resolve(undefined), redirectResponse);
      this.#open.set(requestId, { method: request.method, isDocument: type === 'Document' });
    } else if (event.method === 'Network.responseReceived') {
      const open = this.#open.get(event.params.requestId);
      if (open) open.response = event.params.response;
    } else if (event.method === 'Network.loadingFinished' || event.method === 'Network.loadingFailed') {
      // Chromium counts an answer without a body, or one that the page does not read, as failed.
      const { requestId } = event.params;
      const read = () =>
        send('Network.getResponseBody', { requestId }).then(
          ({ body, base64Encoded }) => Buffer.from(body, base64Encoded ? 'base64' : 'utf8'),
          ignore,
        );
      this.#complete(requestId, read);
    }
  }

  #complete(id: string, body: ResponseData['body'], response = this.#open.get(id)?.response): void {
    const open = this.#open.get(id);
    this.#open.delete(id);
    if (!open || !response) return;
    const { url, status, headers } = response;
    this.wishes.onResponse?.({
      url,
      status,
      method: open.method,
      isDocument: open.isDocument,
      headers: lowerCased(Object.entries(headers)),
      body,
    });
  }
}

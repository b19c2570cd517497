import { STATUS_CODES } from 'node:http';
import { isChromium } from '../../session/capabilities.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { Exchanges } from '../exchanges.js';
import {
  lowerCased,
  type Network,
  type NetworkOptions,
  type RequestData,
  type RequestDecision,
  UNTOUCHED,
} from '../network.js';
import type { BidiContext } from './context.js';
import { trackExchange } from './exchanges.js';
import { goOffline } from './offline.js';
import type { BidiHeader, BidiRequest, Bytes, EventParams } from './protocol.js';

const LARGEST_BODY = 20 * 2 ** 20;
const BODY_MS = 2000;

type Undo = () => Promise<unknown>;
export type RequestFacts = Pick<RequestData, 'isNavigation' | 'followsRedirect'>;

export class BidiNetwork implements Network {
  #options: NetworkOptions = {};
  readonly #undo = new Map<string, Promise<Undo>>();
  readonly #exchanges = new Exchanges((exchange) => this.context.listener.requested(exchange));
  /** By request. In Firefox, a service worker's answer wins over ours. */
  readonly #decided = new Map<string, RequestDecision>();

  constructor(private readonly context: BidiContext) {}

  async set(options: NetworkOptions): Promise<void> {
    this.#options = options;
    if (options.intercept) this.context.footprint?.missesAnswers();
    const { send } = this.context.channel;
    const userContexts = [this.context.id];
    await Promise.all([
      this.#toggle('bodies', options.keepsBodies || options.intercept, async () => {
        const wanted = { dataTypes: ['request', 'response'], maxEncodedDataSize: LARGEST_BODY, userContexts };
        // Some browsers have the command, and not yet both types.
        const added = await send<{ collector: string }>('network.addDataCollector', wanted).catch(ignore);
        if (!added) this.context.channel.lacks.add('bodies');
        return async () => added && send('network.removeDataCollector', added);
      }),
      // An intercept cannot be tied to a user context, so the requests of others are let through as they come.
      this.#toggle('intercept', options.intercept, async () => {
        const [{ subscription }, intercept] = await Promise.all([
          send<{ subscription: string }>('session.subscribe', { events: ['network.beforeRequestSent'] }),
          send<{ intercept: string }>('network.addIntercept', { phases: ['beforeRequestSent'] }),
          send('network.setCacheBehavior', { cacheBehavior: 'bypass' }),
        ]);
        return async () => {
          await Promise.all([
            send('network.removeIntercept', intercept),
            send('network.setCacheBehavior', { cacheBehavior: 'default' }),
          ]);
          await send('session.unsubscribe', { subscriptions: [subscription] });
        };
      }),
      this.#toggle('offline', options.offline, () => goOffline(this.context)),
    ]);
  }

  /** A request that the browser will not take as changed must not be left waiting. */
  answer(data: BidiRequest, facts: RequestFacts): Promise<unknown> {
    return this.#answer(data, facts).catch((error: Error) => {
      this.context.listener.requestFailed(`${data.url} could not be routed: ${error.message}`);
      return this.context.channel.send('network.failRequest', { request: data.request });
    });
  }

  async #answer(data: BidiRequest, facts: RequestFacts): Promise<unknown> {
    const { send, session } = this.context.channel;
    const { request, url, method, headers, bodySize, 'goog:postData': text } = data;
    const { intercept } = this.#options;
    const body =
      text !== undefined
        ? Buffer.from(text)
        : intercept && bodySize
          ? await within(BODY_MS, this.#body('request', request), ignore)
          : undefined;
    const told: Record<string, string> = { ...untoldOrigin(data), ...fromHeaders(headers) };
    const isBodyUnknown = !body && Boolean(bodySize || Number(told['content-length']));
    const decision = (await intercept?.({ url, method, headers: told, body, isBodyUnknown, ...facts })) ?? UNTOUCHED;
    if (decision.kind !== 'continue' && !isChromium(session.settings)) this.#decided.set(request, decision);
    if (decision.kind === 'abort') return send('network.failRequest', { request });
    if (decision.kind === 'answer') {
      const status = { statusCode: decision.status, reasonPhrase: STATUS_CODES[decision.status] ?? 'Unknown' };
      return send('network.provideResponse', {
        request,
        ...status,
        headers: toHeaders(decision.headers),
        body: toBytes(decision.body),
      });
    }
    const { changes } = decision;
    // Firefox would keep the old length, and Chromium refuses to be told one.
    const changed =
      changes.body && !isChromium(session.settings)
        ? { ...(changes.headers ?? told), 'content-length': String(changes.body.length) }
        : changes.headers;
    return send('network.continueRequest', {
      request,
      url: changes.url,
      method: changes.method,
      headers: changed && toHeaders(Object.entries(changed)),
      body: changes.body && toBytes(changes.body),
    });
  }

  onEvent(event: string, params: EventParams): void {
    const { request, response, navigation, context } = params;
    trackExchange(event, params, this.#exchanges, (id) => this.#body('response', id));
    if (request && /^network\.(responseCompleted|fetchError)$/.test(event)) this.#checkOutcome(request, response);
    if (!/^network\.response(Started|Completed)$/.test(event) || !request || !response) return;
    const data = {
      url: request.url,
      method: request.method,
      status: response.status,
      headers: fromHeaders(response.headers),
      isDocument: Boolean(navigation),
      body: () => this.#body('response', request.request),
    };
    // After a redirect, a busy Chromium may start the answer with the redirect's status, and have it right only at its end.
    if (navigation) this.context.openTabs.get(context ?? '')?.responses.received(navigation, data);
    if (event === 'network.responseStarted') this.#options.onResponse?.(data);
  }

  #checkOutcome({ request, url }: BidiRequest, response: EventParams['response']): void {
    const decision = this.#decided.get(request);
    this.#decided.delete(request);
    if (!decision || !response) return;
    const headers = fromHeaders(response.headers);
    const isOurs =
      decision.kind === 'answer' &&
      decision.status === response.status &&
      'access-control-allow-credentials' in headers;
    if (!isOurs) this.#options.onOverruled?.(url);
  }

  async #body(dataType: 'request' | 'response', request: string): Promise<Buffer | undefined> {
    const asked = this.context.channel.send<{ bytes: Bytes }>('network.getData', { dataType, request });
    const data = await asked.catch(ignore);
    return data && fromBytes(data.bytes);
  }

  async #toggle(name: string, isWanted: unknown, begin: () => Promise<Undo>): Promise<void> {
    const begun = this.#undo.get(name);
    if (isWanted) return void (await (begun ?? this.#undo.set(name, begin()).get(name)));
    this.#undo.delete(name);
    await (
      await begun?.catch(ignore)
    )?.();
  }
}

/** Chromium leaves the Origin header out of what it tells, so a request with changed headers would lose it. */
function untoldOrigin({ url, method, headers, 'goog:resourceType': type }: BidiRequest): { origin?: string } {
  const origin = URL.parse(fromHeaders(headers).referer ?? '')?.origin;
  if (!type || !origin) return {};
  const isCors = /^(Fetch|XHR|EventSource|Font)$/.test(type) && origin !== new URL(url).origin;
  return isCors || !/^(GET|HEAD)$/.test(method) ? { origin } : {};
}

function fromBytes({ type, value }: Bytes): Buffer {
  return Buffer.from(value, type === 'base64' ? 'base64' : 'utf8');
}

function toBytes(data: Buffer): Bytes {
  return { type: 'base64', value: data.toString('base64') };
}

export function fromHeaders(headers: BidiHeader[]): Record<string, string> {
  return lowerCased(headers.map(({ name, value }) => [name, fromBytes(value).toString()]));
}

function toHeaders(pairs: [string, string][]): BidiHeader[] {
  return pairs.map(([name, value]) => ({ name, value: { type: 'string', value } }));
}

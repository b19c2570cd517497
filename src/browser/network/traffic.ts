import { type Channel, type Context, lacking } from '../../channel/channel.js';
import { type RequestData, type RequestDecision, type ResponseData, UNTOUCHED } from '../../channel/network.js';
import { withStack } from '../../support/errors.js';
import { pause } from '../../support/real-time.js';
import { succeedsWithin } from '../../support/time.js';
import { Connections, STREAM_HEADER } from './connections.js';
import { ExtraHeaders, type HeaderOptions } from './headers.js';
import type { SocketHandler } from './routed-socket.js';
import {
  checkAnswer,
  decisionFor,
  pageRequest,
  type RouteAnswer,
  type RouteHandler,
  urlMatcher,
  type UrlPattern,
} from './routes.js';

const RESET_MS = 5000;

interface Route {
  fits: ReturnType<typeof urlMatcher>;
  answer: RouteAnswer | RouteHandler;
}

/** One user's routes, headers, watchers and offline mode. The browser hears of them only once there are any. */
export class Traffic {
  #routes: Route[] = [];
  #listeners = new Set<(response: ResponseData) => void>();
  #watchers = new Set<(request: RequestData) => void>();
  #headers = new ExtraHeaders();
  #connections?: Connections;
  #delayOf?: (request: RequestData) => number;
  #keepsBodies = false;
  #offline = false;
  #bypassesServiceWorkers = false;
  /** How many requests are waiting for a route's answer. */
  #undecided = 0;
  #told?: { state: string; listens: boolean; done: Promise<void> };
  #inUse?: AbortController;

  /** `onError` hears what a route's handler throws. */
  constructor(
    private readonly channel: Channel,
    private readonly context: Context,
    private readonly baseUrl: string | undefined,
    private readonly onError: (error: unknown) => void,
  ) {}

  get isInUse(): boolean {
    return this.#inUse !== undefined;
  }

  async route(pattern: UrlPattern, answer: RouteAnswer | RouteHandler): Promise<() => Promise<void>> {
    if (typeof answer !== 'function') checkAnswer(answer);
    const route = { fits: urlMatcher(pattern, this.baseUrl), answer };
    const endInPages = typeof answer !== 'function' && answer.stream ? await this.#inPages().route(pattern) : undefined;
    await this.#change(() => this.#routes.unshift(route));
    return async () => {
      await endInPages?.();
      await this.#change(() => (this.#routes = this.#routes.filter((each) => each !== route)));
    };
  }

  routeSocket(pattern: UrlPattern, handler: SocketHandler): Promise<() => Promise<void>> {
    if (typeof handler !== 'function')
      throw new TypeError('the handler is a function, as in (socket) => socket.send("Hello")');
    return this.#inPages().route(pattern, handler);
  }

  setHeaders(headers: Record<string, string>, options: HeaderOptions = {}): Promise<void> {
    return this.#change(() => this.#headers.set(headers, options, this.baseUrl));
  }

  /** Hears of each request before the routes do. Gives the function that ends it. */
  async watch(watcher: (request: RequestData) => void): Promise<() => void> {
    await this.#change(() => this.#watchers.add(watcher));
    return () => this.#watchers.delete(watcher);
  }

  /** Holds each request for so many milliseconds, before the routes. It lasts as long as the context. */
  delay(delayOf: (request: RequestData) => number): Promise<void> {
    return this.#change(() => (this.#delayOf = delayOf));
  }

  async setOffline(offline: boolean): Promise<void> {
    try {
      await this.#connections?.setOffline(offline);
      await this.#change(() => (this.#offline = offline));
    } catch (error) {
      this.#offline = false;
      await this.#connections?.setOffline(false);
      throw error;
    }
  }

  /** Gives the function that ends it. */
  async listen(listener: (response: ResponseData) => void): Promise<() => void> {
    await this.#change(() => this.#listeners.add(listener));
    return () => this.#listeners.delete(listener);
  }

  /** Until the test ends, and from the next `listen` on. */
  keepBodies(): void {
    this.#keepsBodies = true;
  }

  /** Until the test ends, and from the next `route` on. */
  bypassServiceWorkers(): void {
    this.#bypassesServiceWorkers = true;
  }

  /** At the end of a test. With `tellsBrowser`, gives whether the browser is rid of it all. */
  async reset(tellsBrowser: boolean): Promise<boolean> {
    if (!this.#inUse) return true;
    this.#inUse.abort();
    this.#inUse = undefined;
    this.#routes = [];
    this.#listeners = new Set();
    this.#watchers = new Set();
    this.#headers = new ExtraHeaders();
    this.#offline = false;
    this.#keepsBodies = false;
    this.#bypassesServiceWorkers = false;
    this.#told = undefined;
    const ended = this.#connections?.end(tellsBrowser);
    this.#connections = undefined;
    if (!tellsBrowser) return true;
    const told = this.#delayOf ? this.delay(this.#delayOf) : this.context.network!.set({});
    return succeedsWithin(RESET_MS, Promise.all([ended, told]));
  }

  #inPages(): Connections {
    if (!this.context.network) throw lacking(this.channel, 'network');
    this.#inUse ??= new AbortController();
    if (!this.#connections) {
      this.#connections = new Connections(this.context, this.baseUrl, this.onError);
      void this.#connections.setOffline(this.#offline);
    }
    return this.#connections;
  }

  #change(change: () => unknown): Promise<void> {
    const { network } = this.context;
    if (!network) throw lacking(this.channel, 'network');
    const { signal } = (this.#inUse ??= new AbortController());
    change();
    // Ending the interception would send a waiting request to the server, whatever its route then answers.
    const meets = this.#routes.length + this.#watchers.size + this.#undecided > 0;
    const intercepts = meets || !this.#headers.isEmpty || this.#delayOf !== undefined;
    const listens = this.#listeners.size > 0 || (this.#undecided > 0 && this.#told?.listens === true);
    const flags = {
      keepsBodies: this.#keepsBodies,
      offline: this.#offline,
      bypassesServiceWorkers: this.#bypassesServiceWorkers,
    };
    // A window that waits for its next page takes no command, so a handler that had to send one would never end.
    const state = JSON.stringify([intercepts, listens, flags]);
    if (this.#told?.state === state) return this.#told.done;
    const intercept = (request: RequestData) => {
      this.#undecided++;
      return this.#meet(request, signal).finally(() => this.#undecided--);
    };
    const onOverruled = (url: string) => {
      const cause = `A service worker answered ${url} in place of its route.`;
      this.onError(
        withStack(new Error(`${cause} The ${this.channel.name} channel cannot prevent that in this browser.`), ''),
      );
    };
    const onResponse = (response: ResponseData) => this.#listeners.forEach((each) => each(response));
    const done = network.set({
      ...flags,
      ...(intercepts && { intercept, onOverruled }),
      ...(listens && { onResponse }),
    });
    this.#told = { state, listens, done };
    done.catch(() => (this.#told = undefined));
    return done;
  }

  /** Watchers and routes see the request as the server would. */
  async #meet(sent: RequestData, signal: AbortSignal): Promise<RequestDecision> {
    const { [STREAM_HEADER]: streamId, ...own } = sent.headers;
    const added = preflightFor(sent) ? undefined : this.#headers.for({ ...sent, headers: own });
    const headers = added ?? (streamId ? own : undefined);
    const request = { ...sent, headers: headers ?? own };
    if (!preflightFor(request)) this.#watchers.forEach((each) => each(request));
    const delayMs = this.#delayOf?.(request);
    if (delayMs) await pause(delayMs);
    const decision = await this.#decide(request, signal, streamId);
    if (decision.kind !== 'continue' || !headers) return decision;
    const { changes } = decision;
    // A route may send it on to another origin, which has headers of its own.
    const moved = changes.url
      ? this.#headers.for({ ...request, url: changes.url, headers: changes.headers ?? headers, followsRedirect: true })
      : undefined;
    return { kind: 'continue', changes: { ...changes, headers: moved ?? changes.headers ?? headers } };
  }

  async #decide(request: RequestData, signal: AbortSignal, streamId?: string): Promise<RequestDecision> {
    const asked = preflightFor(request);
    const routes = this.#routes.filter(({ fits }) => fits({ ...request, method: asked ?? request.method }));
    if (asked && routes.length > 0) {
      // The server behind a route may not exist, so its CORS preflight is answered here.
      const headers = {
        'access-control-allow-methods': asked,
        'access-control-allow-headers': request.headers['access-control-request-headers'] ?? '*',
      };
      return decisionFor({ status: 204, headers }, request);
    }
    try {
      for (const route of routes) {
        const answer =
          typeof route.answer === 'function' ? await route.answer(pageRequest(request, this.channel)) : route.answer;
        if (answer === undefined) continue;
        checkAnswer(answer);
        if (answer.stream && answer !== route.answer)
          throw new TypeError('A handler cannot give a stream. Give it to route() itself: route(pattern, { stream }).');
        if (answer.delay) await pause(answer.delay, undefined, { signal });
        const { stream } = answer;
        const begin = stream && (() => stream(pageRequest(request, this.channel)));
        return decisionFor(begin ? await this.#connections!.answer(answer, begin, streamId) : answer, request);
      }
      return UNTOUCHED;
    } catch (error) {
      if (!signal.aborted) this.onError(error);
      return { kind: 'abort' };
    }
  }
}

/** The method that a CORS preflight asks about. */
function preflightFor({ method, headers }: RequestData): string | undefined {
  return method === 'OPTIONS' ? headers['access-control-request-method'] : undefined;
}

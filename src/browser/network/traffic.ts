import { setTimeout as pause } from 'node:timers/promises';
import { type Channel, lacking } from '../../channel/channel.js';
import {
  type Network,
  type RequestData,
  type RequestDecision,
  type ResponseData,
  UNTOUCHED,
} from '../../channel/network.js';
import { withStack } from '../../support/errors.js';
import { succeedsWithin } from '../../support/time.js';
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

/** One user's routes, watchers and offline mode. The browser hears of them only once there are any. */
export class Traffic {
  #routes: Route[] = [];
  #listeners = new Set<(response: ResponseData) => void>();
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
    private readonly network: Network | undefined,
    private readonly baseUrl: string | undefined,
    private readonly onError: (error: unknown) => void,
  ) {}

  async route(pattern: UrlPattern, answer: RouteAnswer | RouteHandler): Promise<() => Promise<void>> {
    if (typeof answer !== 'function') checkAnswer(answer);
    const route = { fits: urlMatcher(pattern, this.baseUrl), answer };
    await this.#change(() => this.#routes.unshift(route));
    return () => this.#change(() => (this.#routes = this.#routes.filter((each) => each !== route)));
  }

  async setOffline(offline: boolean): Promise<void> {
    try {
      await this.#change(() => (this.#offline = offline));
    } catch (error) {
      this.#offline = false;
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
    this.#offline = false;
    this.#keepsBodies = false;
    this.#bypassesServiceWorkers = false;
    this.#told = undefined;
    if (!tellsBrowser) return true;
    return succeedsWithin(RESET_MS, this.network!.set({}));
  }

  #change(change: () => unknown): Promise<void> {
    const { network } = this;
    if (!network) throw lacking(this.channel, 'network');
    const { signal } = (this.#inUse ??= new AbortController());
    change();
    // Ending the interception would send a waiting request to the server, whatever its route then answers.
    const intercepts = this.#routes.length > 0 || this.#undecided > 0;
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
      return this.#decide(request, signal).finally(() => this.#undecided--);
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

  async #decide(request: RequestData, signal: AbortSignal): Promise<RequestDecision> {
    const asked = request.method === 'OPTIONS' ? request.headers['access-control-request-method'] : undefined;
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
        if (answer.delay) await pause(answer.delay, undefined, { signal });
        return decisionFor(answer, request);
      }
      return UNTOUCHED;
    } catch (error) {
      if (!signal.aborted) this.onError(error);
      return { kind: 'abort' };
    }
  }
}

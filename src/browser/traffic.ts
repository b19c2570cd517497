import { setTimeout as pause } from 'node:timers/promises';
import { lacking } from '../channel/channel.js';
import { type RequestData, type RequestDecision, type ResponseData, UNTOUCHED } from '../channel/network.js';
import { ignore } from '../support/errors.js';
import { within } from '../support/time.js';
import { notYet } from './after.js';
import {
  checkAnswer,
  decisionFor,
  pageRequest,
  type PageResponse,
  pageResponse,
  type RouteAnswer,
  type RouteHandler,
  urlMatcher,
  type UrlPattern,
} from './routes.js';
import type { UserContext } from './user-context.js';

const USUAL_BODY_MS = 250;
const RESET_MS = 5000;
const MOST_OTHERS_SHOWN = 5;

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
  #inUse?: AbortController;

  constructor(private readonly user: UserContext) {}

  async route(pattern: UrlPattern, answer: RouteAnswer | RouteHandler): Promise<() => Promise<void>> {
    if (typeof answer !== 'function') checkAnswer(answer);
    const route = { fits: urlMatcher(pattern, this.user.settings.baseUrl), answer };
    await this.#change(() => this.#routes.unshift(route));
    return () => this.#change(() => (this.#routes = this.#routes.filter((each) => each !== route)));
  }

  setOffline(offline: boolean): Promise<void> {
    return this.#change(() => (this.#offline = offline));
  }

  /** Gives the function that ends it. */
  async listen(listener: (response: ResponseData) => void): Promise<() => void> {
    await this.#change(() => this.#listeners.add(listener));
    return () => this.#listeners.delete(listener);
  }

  /** For a trace, where the channel can. */
  async logResponses(): Promise<void> {
    if (!this.user.context.network) return;
    await this.listen(
      ({ method, url, status }) =>
        url.startsWith('http') && this.user.report('debug', 'network', `${method} ${url} ${status}`),
    );
  }

  async watchFor(
    pattern: UrlPattern | ((response: PageResponse) => boolean),
  ): Promise<{ next: () => Promise<PageResponse>; stop: () => void }> {
    const fits = typeof pattern === 'function' ? pattern : urlMatcher(pattern, this.user.settings.baseUrl);
    const others: string[] = [];
    let found: Promise<PageResponse> | undefined;
    const judge = (data: ResponseData) => {
      const verdict: unknown = fits(pageResponse(data, data.body));
      if (verdict instanceof Promise) throw new TypeError('the function must answer at once, and cannot be async');
      if (verdict) return this.#withBody(data);
      others.push(`  ${data.method} ${data.url.slice(0, 200)} ${data.status}`);
      return undefined;
    };
    this.#keepsBodies = true;
    const stop = await this.listen((data) => {
      try {
        if (data.method !== 'OPTIONS') found ??= judge(data);
      } catch (error) {
        (found = Promise.reject(error)).catch(ignore);
      }
    });
    const next = async () =>
      (await found) ??
      notYet(
        others.length > 0 ? 'no response fits; the last were:' : 'no response came',
        ...others.slice(-MOST_OTHERS_SHOWN),
      );
    return { next, stop };
  }

  /** At the end of a test. With `tellsBrowser`, gives whether the browser is rid of it all. */
  async reset(tellsBrowser: boolean): Promise<boolean> {
    if (!this.#inUse) return true;
    this.#inUse.abort();
    [this.#inUse, this.#routes, this.#listeners, this.#offline, this.#keepsBodies] = [
      undefined,
      [],
      new Set(),
      false,
      false,
    ];
    if (!tellsBrowser) return true;
    const told = this.user.context.network!.set({}).then(() => true);
    return within(
      RESET_MS,
      told.catch(() => false),
      () => false,
    );
  }

  /** The body is fetched now, since the test's next step may make the browser drop it. */
  async #withBody(data: ResponseData): Promise<PageResponse> {
    const body = data.body();
    await within(USUAL_BODY_MS, body, ignore);
    return pageResponse(data, () => within(this.user.settings.timeout, body, ignore));
  }

  #change(change: () => unknown): Promise<void> {
    const { network } = this.user.context;
    if (!network) throw lacking(this.user.channel, 'network');
    const { signal } = (this.#inUse ??= new AbortController());
    change();
    return network.set({
      intercept: this.#routes.length > 0 ? (request) => this.#decide(request, signal) : undefined,
      onResponse:
        this.#listeners.size > 0 ? (response) => this.#listeners.forEach((each) => each(response)) : undefined,
      keepsBodies: this.#keepsBodies,
      offline: this.#offline,
    });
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
        const answer = typeof route.answer === 'function' ? await route.answer(pageRequest(request)) : route.answer;
        if (answer === undefined) continue;
        checkAnswer(answer);
        if (answer.delay) await pause(answer.delay, undefined, { signal });
        return decisionFor(answer, request);
      }
      return UNTOUCHED;
    } catch (error) {
      if (!signal.aborted) this.user.test?.fail(error);
      return { kind: 'abort' };
    }
  }
}

// What users say about requests, and what that comes to for the channel.
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { types } from 'node:util';
import { type Channel, lacking } from '../../channel/channel.js';
import { lowerCased, type RequestData, type RequestDecision, type ResponseData } from '../../channel/network.js';
import type { PagePattern } from '../../injected/connections/messages.js';
import { checkKeys } from '../../support/nearest.js';
import { resolveUrl, withoutCredentials } from './urls.js';

/**
 * A regular expression, or a URL relative to `baseUrl` in which `*` stands for anything but `/`, and `**` for anything.
 * It may start with a method, as in `POST /api/orders`. Without a `?`, it fits any query.
 */
export type UrlPattern = string | RegExp;

export interface PageRequest {
  url: string;
  method: string;
  /** With names in lower case. */
  headers: Record<string, string>;
  /** It is for a window's next page. */
  isNavigation: boolean;
  /** Empty if it has none. */
  body: string;
  json<T = unknown>(): T;
}

export interface PageResponse {
  url: string;
  method: string;
  status: number;
  headers: Record<string, string>;
  text(): Promise<string>;
  json<T = unknown>(): Promise<T>;
}

/** With `status`, `headers`, `body`, `json` or `stream` it answers the request. Without, the request goes on to the server. */
export interface RouteAnswer {
  /** Default: 200. */
  status?: number;
  headers?: Record<string, string | string[]>;
  body?: string | Uint8Array;
  json?: unknown;
  /** A body that the page gets part by part, such as server-sent events. Called for each request. Not from a handler. */
  stream?: (request: PageRequest) => AsyncIterable<string | Uint8Array>;
  /** Changes to the request. Headers are added to those it has. */
  request?: {
    url?: string;
    method?: string;
    headers?: Record<string, string>;
    body?: string | Uint8Array;
    json?: unknown;
  };
  /** It fails as if the network had. */
  abort?: boolean;
  /** In milliseconds, before any of the above. */
  delay?: number;
}

/** Giving nothing leaves the request to earlier routes, and then to the server. */
export type RouteHandler = (request: PageRequest) => RouteAnswer | void | Promise<RouteAnswer | void>;

const ANSWERING = ['status', 'headers', 'body', 'json', 'stream'] as const;

export function urlMatcher(
  pattern: UrlPattern,
  baseUrl: string | undefined,
): (request: { url: string; method: string }) => boolean {
  const { method: verb, source, flags, ignored = '$' } = compilePattern(pattern, baseUrl);
  const [regex, end] = [new RegExp(source, flags), new RegExp(ignored)];
  return ({ url, method }) => (!verb || verb === method) && url.replace(end, '').search(regex) >= 0;
}

/** @internal */
export function compilePattern(pattern: UrlPattern, baseUrl: string | undefined): PagePattern {
  if (types.isRegExp(pattern)) return { source: pattern.source, flags: pattern.flags };
  if (typeof pattern !== 'string' || pattern.trim() === '')
    throw new TypeError('the pattern is a URL with wildcards, or a regular expression');
  const [, verb, written = ''] = /^(?:([A-Z]+) +)?(.*)$/s.exec(pattern.trim())!;
  // As written, neither could fit any URL.
  const glob = !baseUrl && written.startsWith('/') ? `http*://*${written}` : written.replace(/^\*(?!\*|:)/, '**');
  const isOpen = glob.startsWith('*') || /^[\w*]+:\/\/[^/]*\*/.test(glob);
  const whole = isOpen ? glob.replace(/[^!-~]/gu, encodeURIComponent) : withoutCredentials(resolveUrl(glob, baseUrl));
  const parts = whole
    .split(/(\*+)/)
    .map((part, at) => (at % 2 === 0 ? part.replace(/[\\^$.+?()[\]{}|]/g, '\\$&') : part === '*' ? '[^/]*' : '.*'));
  return { method: verb, source: `^${parts.join('')}$`, flags: '', ignored: glob.includes('?') ? '#.*' : '[?#].*' };
}

/** @internal */
export function pageRequest(
  { url, method, headers, isNavigation, body, isBodyUnknown }: RequestData,
  channel: Channel,
): PageRequest {
  const text = () => {
    if (isBodyUnknown && channel.lacks.has('bodies')) throw lacking(channel, 'bodies');
    return body?.toString() ?? '';
  };
  return {
    url,
    method,
    headers,
    isNavigation,
    get body() {
      return text();
    },
    json: <T>() => JSON.parse(text()) as T,
  };
}

export function pageResponse(
  { url, method, status, headers }: ResponseData,
  body: () => Promise<Buffer | undefined>,
): PageResponse {
  const text = async () => {
    const data = await body();
    if (!data && status !== 204)
      throw new Error(
        `The browser does not have the body of ${url}: it has not ended, or the page did not read it or has gone.`,
      );
    return data?.toString() ?? '';
  };
  return { url, method, status, headers, text, json: async <T>() => JSON.parse(await text()) as T };
}

export function checkAnswer(answer: RouteAnswer): void {
  checkKeys(answer, [...ANSWERING, 'request', 'abort', 'delay'], 'key');
  const { status = 200, delay = 0, request, abort } = answer;
  if (request) checkKeys(request, ['url', 'method', 'headers', 'body', 'json'], 'key');
  if (!(Number.isInteger(status) && status >= 200 && status <= 599))
    throw new TypeError(`status is a number from 200 to 599, not ${status}`);
  if (!(typeof delay === 'number' && delay >= 0))
    throw new TypeError(`delay is a number of milliseconds, not ${delay}`);
  if (answer.stream !== undefined && typeof answer.stream !== 'function')
    throw new TypeError('stream is a function, as in async function* () { yield "data: 1\\n\\n"; }');
  if (answer.stream && (answer.body !== undefined || answer.json !== undefined))
    throw new TypeError('give one of body, json and stream');
  if ([answers(answer), request, abort].filter(Boolean).length > 1)
    throw new TypeError('a route either answers, or changes the request, or aborts it');
  for (const { headers = {}, ...content } of [answer, request ?? {}]) {
    contentOf(content);
    checkHeaders(headers);
  }
}

export function checkHeaders(headers: Record<string, string | string[]>): void {
  for (const [name, values] of Object.entries(headers)) {
    validateHeaderName(name);
    for (const value of [values].flat()) validateHeaderValue(name, value);
  }
}

export function decisionFor(answer: RouteAnswer, request: RequestData): RequestDecision {
  if (answer.abort) return { kind: 'abort' };
  if (!answers(answer)) {
    const { url, method, headers, ...content } = answer.request ?? {};
    const { body, type } = contentOf(content);
    const added = { ...(type && { 'content-type': type }), ...lowerCased(Object.entries(headers ?? {})) };
    const changed = Object.keys(added).length > 0 ? { ...request.headers, ...added } : undefined;
    return {
      kind: 'continue',
      changes: { url: url && new URL(url, request.url).href, method, body, headers: changed },
    };
  }
  const { body = Buffer.alloc(0), type } = contentOf(answer);
  const given = Object.entries(answer.headers ?? {}).flatMap(([name, value]) =>
    [value].flat().map((each): [string, string] => [name.toLowerCase(), String(each)]),
  );
  // Chromium's BiDi leaves the Origin header out of what it tells.
  const origin = request.headers.origin ?? URL.parse(request.headers.referer ?? '')?.origin ?? '*';
  const guessed =
    typeof answer.body === 'string'
      ? `text/${/^\s*</.test(answer.body) ? 'html' : 'plain'}; charset=utf-8`
      : 'text/plain';
  // An answer for another origin would otherwise be withheld from the page.
  const defaults = {
    'content-type': type ?? (answer.stream ? 'text/event-stream' : guessed),
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
  };
  const missing = Object.entries(defaults).filter(([name]) => !given.some(([other]) => other === name));
  return { kind: 'answer', status: answer.status ?? 200, headers: [...missing, ...given], body };
}

function answers(answer: RouteAnswer): boolean {
  return ANSWERING.some((key) => answer[key] !== undefined);
}

function contentOf({ body, json }: Pick<RouteAnswer, 'body' | 'json'>): { body?: Buffer; type?: string } {
  if (json !== undefined && body !== undefined) throw new TypeError('give body or json, not both');
  if (json !== undefined) return { body: Buffer.from(JSON.stringify(json)), type: 'application/json' };
  if (body === undefined) return {};
  if (typeof body !== 'string' && !types.isUint8Array(body))
    throw new TypeError('body is text or bytes; for an object, use json');
  return { body: Buffer.from(body) };
}

// What one test has left in a warm context, as far as the browser's events tell.

import { poll } from '../support/time.js';
import { BLANK_PATH } from './channel.js';

export const OFFLINE_ERROR = 'net::ERR_INTERNET_DISCONNECTED';

const PENDING_MS = 100;
// For a worker that has been told to end.
const ENDING_MS = 1000;
const MOST_STORED = 200;
// Each may have stored something under each of the others.
const MOST_ORIGINS = 12;
/** What may stay in the cache, in the words of DevTools and of Fetch. */
const STATIC = /^(script|style(sheet)?|font|image)$/i;
const ENDS_WITH_PAGE = /^(xhr|xmlhttprequest|eventsource|media|video|audio|preflight)$/i;
const REUSE_HEADERS = ['etag', 'last-modified', 'expires'];
const PERMANENT = [300, 301, 308, 410];

export interface SeenRequest {
  id: string;
  url: string;
  method: string;
  /** Its resource type or destination. */
  kind: string;
  /** Present if it is for a document. */
  into?: 'window' | 'frame';
}

interface Stored {
  url: string;
  /** The browser would use it for an ordinary request, or ask the server whether it may. */
  isReusable: boolean;
}

export class Footprint {
  /** The first thing that cannot be undone for certain. It goes on from "the test before". */
  obstacle?: string;
  /** Those of all its documents. */
  readonly origins = new Set<string>();
  /** Those that a window has shown. */
  readonly windowOrigins = new Set<string>();
  hasServiceWorker = false;
  /** From now on, each fetch is a reload by the reset. */
  isReloading = false;
  #hasUnknownAnswers = false;
  /** The unanswered requests that could outlast their page. */
  readonly #pending = new Set<string>();
  /** URLs by request. */
  readonly #reloads = new Map<string, string>();
  readonly #preflights = new Set<string>();
  readonly #workers = new Set<string>();
  /** By request and URL, since a redirect keeps its request. */
  readonly #stored = new Map<string, Stored>();

  /** `seesAll`: the channel follows, and can end, every window, frame and worker. Others can clean only one origin. */
  constructor(private readonly seesAll = false) {}

  /** The documents and API answers that the cache may hold. */
  get stored(): Stored[] {
    return [...this.#stored.values()];
  }

  get hasUnknownAnswers(): boolean {
    return this.#hasUnknownAnswers;
  }

  cannotUndo(what: string): void {
    this.obstacle ??= what;
  }

  document(url: string, into: SeenRequest['into'] = 'window'): void {
    const parsed = URL.parse(url);
    if (!parsed || /^(about|data|chrome-error):$/.test(parsed.protocol)) return;
    const { origin } = parsed;
    if (!origin.startsWith('http')) return this.cannotUndo(`showed a ${parsed.protocol} page`);
    if (into === 'window') this.windowOrigins.add(origin);
    const [first, second] = this.origins.add(origin);
    if (second && !this.seesAll) this.cannotUndo(`showed pages of both ${first} and ${second}`);
    if (this.origins.size > MOST_ORIGINS) this.cannotUndo(`showed pages of more than ${MOST_ORIGINS} origins`);
  }

  workerStarted(id: string, type: string): void {
    const kind = /shared|service/.exec(type)?.[0];
    if (kind && !this.seesAll) this.cannotUndo(`started a ${kind} worker`);
    this.#workers.add(id);
    this.hasServiceWorker ||= kind === 'service';
    // A service worker fetches its own script unseen, and comes between a page and the cache.
    if (!this.seesAll || kind === 'service') this.missesAnswers();
  }

  /** The cache may come to hold answers that `stored` does not list, or that the window's requests cannot reach. */
  missesAnswers(): void {
    this.#hasUnknownAnswers = true;
  }

  request({ id, url, method, kind, into }: SeenRequest): void {
    if (!url.startsWith('http') || url.endsWith(BLANK_PATH) || this.obstacle) return;
    if (this.isReloading && /^fetch$/i.test(kind)) return void this.#reloads.set(id, url);
    if (into) this.document(url, into);
    if (method === 'OPTIONS') this.#preflights.add(id);
    // An older Firefox tells of a worker in no other way.
    if (/worker/i.test(kind)) this.workerStarted(id, kind);
    if (/^https?:\/\/[^/]*@/.test(url)) this.cannotUndo('sent credentials');
    if (!into && !STATIC.test(kind) && !ENDS_WITH_PAGE.test(kind)) this.#pending.add(id);
    if (method !== 'GET' || STATIC.test(kind)) return;
    // The cache files a frame's document under a key of its own.
    if (into === 'frame' || this.#stored.size >= MOST_STORED) this.missesAnswers();
    else this.#stored.set(keyOf(id, url), { url: withoutFragment(url), isReusable: true });
  }

  /** `headers` have their names in lower case. */
  response(id: string, url: string, status: number, headers: Record<string, string>): void {
    this.#pending.delete(id);
    // The browser keeps such an answer for 5 s or more, in a cache that no command empties.
    if (this.#preflights.delete(id) && status < 300 && headers['access-control-max-age']?.trim() !== '0')
      this.cannotUndo('had a CORS preflight answered');
    if (headers['accept-ch']) this.cannotUndo('was asked for client hints');
    const stored = this.#stored.get(keyOf(id, url));
    if (!stored) return;
    const control = headers['cache-control'] ?? '';
    if (/\bno-store\b/i.test(control)) this.#stored.delete(keyOf(id, url));
    stored.isReusable =
      /max-age|immutable|stale-/i.test(control) ||
      PERMANENT.includes(status) ||
      REUSE_HEADERS.some((name) => name in headers);
  }

  /** Of a reload, it shows that the cached answer for its URL has gone. */
  failedOffline(id: string): void {
    const url = this.#reloads.get(id);
    for (const [key, each] of this.#stored) if (each.url === url) this.#stored.delete(key);
  }

  /** A request or a worker has ended for certain. */
  ended(id: string): void {
    this.#pending.delete(id);
    this.#workers.delete(id);
  }

  /** No event tells a beacon or a `keepalive` request, whose answer could still bring a cookie, from another fetch. */
  letRequestsEnd(): Promise<void> {
    return this.#letEnd(this.#pending, PENDING_MS, 'left a request unanswered');
  }

  /** Call it once the page has gone. */
  letWorkersEnd(): Promise<void> {
    return this.#letEnd(this.#workers, this.seesAll ? ENDING_MS : PENDING_MS, 'left a worker running');
  }

  async #letEnd(running: Set<string>, ms: number, what: string): Promise<void> {
    if (!(await poll(ms, () => running.size === 0 || undefined, 5))) this.cannotUndo(what);
  }
}

function keyOf(id: string, url: string): string {
  return `${id} ${withoutFragment(url)}`;
}

function withoutFragment(url: string): string {
  return url.replace(/#.*/s, '');
}

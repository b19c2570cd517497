import http from 'node:http';
import { InfrastructureError } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import { isRedirect } from '../support/redirect.js';

export interface Request {
  method: string;
  path: string;
  data?: unknown;
}

export interface Reply {
  status: number;
  headers: Map<string, string>;
  body: string;
}

export interface EndpointOptions {
  headers?: Record<string, string>;
  proxy?: string;
}

// A queue may send a request on for as long as it waits, so only redirects that come at once count as a loop.
const MOST_QUICK_REDIRECTS = 20;
const QUICK_MS = 100;

/**
 * HTTP to a driver or Grid. It stands in for selenium-webdriver's own client, which cannot add headers, and which
 * sends a request again after a reset connection: that could click twice.
 */
export class Endpoint {
  /** Without the query, which may hold a token. */
  readonly url: string;
  readonly #query: string[];
  readonly #headers: Record<string, string>;
  readonly #proxy?: string;
  readonly #agents = new Map<string, Promise<http.Agent>>();

  constructor(url: string, { headers = {}, proxy }: EndpointOptions = {}) {
    const { origin, pathname, search } = new URL(url);
    this.url = origin + pathname.replace(/\/+$/, '');
    this.#query = parametersOf(search);
    this.#headers = headers;
    this.#proxy = proxy;
  }

  /** Gives a redirect as the reply if it is not safe to follow. */
  async send({ method, path, data }: Request, timeoutMs?: number): Promise<Reply> {
    const signal = timeoutMs === undefined ? undefined : AbortSignal.timeout(timeoutMs);
    let next = { method, url: new URL(this.url + path) };
    for (let quick = 0; ;) {
      const began = realNow();
      const reply = await this.#request(next, data, signal).catch((error: NodeJS.ErrnoException) => {
        const cause = signal?.aborted ? `nothing within ${timeoutMs! / 1000} s` : error.message || error.code;
        throw new InfrastructureError(`No answer from ${this.url}: ${cause}`);
      });
      const redirect = redirectFor(next, reply, path === '/session');
      quick = realNow() - began < QUICK_MS ? quick + 1 : 0;
      if (!redirect || quick > MOST_QUICK_REDIRECTS) return reply;
      next = redirect;
    }
  }

  /** The headers and the query are credentials, so they go to this origin alone. `address` may be a socket's. */
  authorize(address: URL): { url: URL; headers: Record<string, string> } {
    const url = new URL(address);
    const parameters = parametersOf(url.search).filter((each) => !this.#query.includes(each));
    const isOurs = url.origin.replace(/^ws/, 'http') === new URL(this.url).origin;
    url.search = [...parameters, ...(isOurs ? this.#query : [])].join('&');
    // A Grid may repeat its password in the address that it announces.
    if (isWeaker(url, new URL(this.url))) url.username = url.password = '';
    return { url, headers: isOurs ? this.#headers : {} };
  }

  agentFor({ protocol }: URL): Promise<http.Agent> {
    if (!this.#agents.has(protocol)) this.#agents.set(protocol, createAgent(protocol, this.#proxy));
    return this.#agents.get(protocol)!;
  }

  /** Fails the requests that are still waiting. */
  close(): void {
    for (const [protocol, agent] of this.#agents)
      if (protocol.startsWith('http')) void agent.then((each) => each.destroy());
  }

  async #request({ method, url: address }: Hop, data: unknown, signal?: AbortSignal): Promise<Reply> {
    const { url, headers: credentials } = this.authorize(address);
    const body = method === 'POST' ? JSON.stringify(data ?? {}) : undefined;
    const headers = {
      accept: 'application/json',
      ...(body && { 'content-type': 'application/json; charset=utf-8' }),
      ...credentials,
    };
    const agent = await this.agentFor(url);
    const { request } = isSecure(url.protocol) ? await import('node:https') : http;
    return new Promise((resolve, reject) => {
      request(url, { method, headers, agent, signal }, (response) => {
        const chunks: Buffer[] = [];
        response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
        response.on('end', () =>
          resolve({
            status: response.statusCode ?? 0,
            headers: new Map(Object.entries(response.headers).map(([name, value]) => [name, String(value)])),
            body: Buffer.concat(chunks).toString(),
          }),
        );
      })
        .on('error', reject)
        .end(body);
    });
  }
}

interface Hop {
  method: string;
  url: URL;
}

function redirectFor(from: Hop, { status, headers }: Reply, isNewSession: boolean): Hop | undefined {
  const url = headers.has('location') ? URL.parse(headers.get('location')!, from.url.href) : null;
  if (!isRedirect(status) || !url) return undefined;
  if (!/^https?:$/.test(url.protocol) || isWeaker(url, from.url)) return undefined;
  if (from.method === 'GET') return { method: 'GET', url };
  // The body goes along, with whatever keys and typed passwords it holds.
  if (status >= 307) return url.origin === from.url.origin ? { method: from.method, url } : undefined;
  // Any other command would turn into a read of the same path, whose success says nothing.
  const isQueued = isNewSession && (status === 303 || url.pathname !== from.url.pathname);
  return isQueued ? { method: 'GET', url } : undefined;
}

async function createAgent(protocol: string, proxy?: string): Promise<http.Agent> {
  // Idle sockets are dropped before any server would drop them under a request.
  const options = { keepAlive: true, timeout: 4000, noDelay: true };
  if (proxy && protocol !== 'http:')
    return new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, { keepAlive: true });
  if (proxy) return new (await import('http-proxy-agent')).HttpProxyAgent(proxy, { keepAlive: true });
  return isSecure(protocol) ? new (await import('node:https')).Agent(options) : new http.Agent(options);
}

function isSecure(protocol: string): boolean {
  return protocol === 'https:' || protocol === 'wss:';
}

function isWeaker(url: URL, than: URL): boolean {
  return isSecure(than.protocol) && !isSecure(url.protocol);
}

/** As written, since a signature may cover their spelling. */
function parametersOf(search: string): string[] {
  return search.slice(1).split('&').filter(Boolean);
}

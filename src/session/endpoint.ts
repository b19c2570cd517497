import http from 'node:http';
import { InfrastructureError } from '../support/errors.js';

export interface Reply {
  status: number;
  headers: Map<string, string>;
  body: string;
}

export interface EndpointOptions {
  headers?: Record<string, string>;
  proxy?: string;
}

/**
 * HTTP to a driver or Grid. It stands in for selenium-webdriver's own client, which cannot add headers, and which
 * sends a request again after a reset connection: that could click twice.
 */
export class Endpoint {
  readonly url: string;
  readonly headers: Record<string, string>;
  readonly #proxy?: string;
  #agent?: Promise<http.Agent>;

  constructor(url: string, { headers = {}, proxy }: EndpointOptions = {}) {
    this.url = url.replace(/\/+$/, '');
    this.headers = headers;
    this.#proxy = proxy;
  }

  async send(
    { method, path, data }: { method: string; path: string; data?: unknown },
    timeoutMs?: number,
  ): Promise<Reply> {
    const body = method === 'POST' ? JSON.stringify(data ?? {}) : undefined;
    const headers = {
      accept: 'application/json',
      ...(body && { 'content-type': 'application/json; charset=utf-8' }),
      ...this.headers,
    };
    const agent = await (this.#agent ??= this.agentFor(this.url));
    const { request } = this.url.startsWith('https:') ? await import('node:https') : http;
    const signal = timeoutMs === undefined ? undefined : AbortSignal.timeout(timeoutMs);
    return new Promise((resolve, reject) => {
      const fail = (error: NodeJS.ErrnoException) => {
        const cause = signal?.aborted ? `nothing within ${timeoutMs! / 1000} s` : error.message || error.code;
        reject(new InfrastructureError(`No answer from ${this.url}: ${cause}`));
      };
      request(this.url + path, { method, headers, agent, signal }, (response) => {
        const chunks: Buffer[] = [];
        response.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', fail);
        response.on('end', () =>
          resolve({ status: response.statusCode ?? 0, headers: new Map(), body: Buffer.concat(chunks).toString() }),
        );
      })
        .on('error', fail)
        .end(body);
    });
  }

  async agentFor(url: string): Promise<http.Agent> {
    // Idle sockets are dropped before any server would drop them under a request.
    const options = { keepAlive: true, timeout: 4000, noDelay: true };
    const isSecure = /^(https|wss):/.test(url);
    if (this.#proxy && (isSecure || url.startsWith('ws:')))
      return new (await import('https-proxy-agent')).HttpsProxyAgent(this.#proxy, { keepAlive: true });
    if (this.#proxy) return new (await import('http-proxy-agent')).HttpProxyAgent(this.#proxy, { keepAlive: true });
    return isSecure ? new (await import('node:https')).Agent(options) : new http.Agent(options);
  }

  /** Fails the requests that are still waiting. */
  close(): void {
    void this.#agent?.then((agent) => agent.destroy());
  }
}

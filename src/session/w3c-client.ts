// selenium-webdriver takes any JSON without an error of its own kind for a success, whatever the HTTP status.
import { redact } from '../log/secrets.js';
import { InfrastructureError } from '../support/errors.js';
import { pause } from '../support/real-time.js';
import type { Endpoint, Reply, Request } from './endpoint.js';

const RETRY_PAUSES_MS = [100, 500];
const GIVES_ANY_VALUE = /\/(execute|property|chromium)(\/|$)/;

/** Something between Selenaut and the driver answered, so nobody knows whether the command was carried out. */
export class GatewayError extends InfrastructureError {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

/** Whether what is behind the gateway may answer a little later. */
export function isTemporary(status: number): boolean {
  return [408, 429, 502, 503, 504].includes(status);
}

/** A client for selenium-webdriver's executor that lets only a driver's successes and errors through. */
export class W3cClient {
  constructor(private readonly endpoint: Endpoint) {}

  async send(request: Request): Promise<Reply> {
    let reply = await this.endpoint.send(request);
    // Only reads are sent again.
    for (const ms of request.method === 'GET' ? RETRY_PAUSES_MS : []) {
      if (!isTemporary(reply.status)) break;
      await pause(ms);
      reply = await this.endpoint.send(request);
    }
    const fromDriver = asDriverReply(reply, request.path);
    if (fromDriver) return fromDriver;
    const command = `${request.method} ${request.path.replace(/^\/session\/[^/]+(?=\/)/, '')}`;
    throw new GatewayError(
      `${this.endpoint.url} answered ${command} with HTTP ${reply.status}, which is no WebDriver reply${gist(reply)}`,
      reply.status,
    );
  }
}

function asDriverReply(reply: Reply, path: string): Reply | undefined {
  const { status } = reply;
  const json = parseObject(reply.body);
  // Grid 3 and some clouds give the outcome as a number in the body.
  const legacy = typeof json?.status === 'number' && json.status < 100 ? json.status : undefined;
  const value = json?.value as { error?: unknown } | null | undefined;
  const asError = (error: object): Reply => ({ ...reply, status: 500, body: JSON.stringify({ value: error }) });
  if (status >= 200 && status < 300) {
    // A relay may lose the status of an error.
    if (typeof value?.error === 'string' && !GIVES_ANY_VALUE.test(path)) return asError(value);
    return json && ('value' in json || legacy !== undefined) ? reply : undefined;
  }
  if (![400, 404, 405, 500, 501].includes(status)) return undefined;
  if (typeof value?.error === 'string') return asError(value);
  if (legacy) return reply;
  if (status === 400 || status === 500) return undefined;
  // Drivers say in plain text that they lack a command. So does an ingress that has lost its Grid: see `isAlive`.
  return asError({ error: 'unknown command', message: `HTTP ${status}${gist(reply)}` });
}

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

function gist({ headers, body }: Reply): string {
  const location = headers.get('location')?.replace(/[?#].*/, '');
  if (location) return `: a redirect to ${location}`;
  const text = (/<title>([^<]*)</i.exec(body)?.[1] ?? body.slice(0, 2000)).replace(/\s+/g, ' ').trim();
  return text && `: ${redact(text).slice(0, 300)}`;
}

import type { Target } from '../browser/context/target.js';
import { decodeLeniently, resolveUrl, withoutCredentials } from '../browser/network/urls.js';
import { callSite, command } from '../browser/steps/command.js';
import { callerAt } from '../browser/steps/phase.js';
import { addSecret, redact } from '../log/secrets.js';
import { ACCEPT_INSECURE_CERTS, BAD_CERTIFICATE } from '../session/certificates.js';
import { InfrastructureError, isError, messageOf } from '../support/errors.js';
import { checkKeys } from '../support/nearest.js';
import { clearTimeout, setTimeout } from '../support/real-time.js';
import { seconds } from '../support/time.js';
import { ResourceError } from './errors.js';
import { type Client, exchange } from './exchange.js';
import { encodeBody, expand, noteSecrets } from './request.js';
import type {
  ActionDescription,
  CallOptions,
  ResourceOptions,
  ResourceParams,
  ResourceRequest,
  ResourceResponse,
} from './types.js';

export type Configure = (request: ResourceRequest, action: string, params: ResourceParams) => unknown;

/** What a test lends to a resource. */
export interface Binding extends Client {
  baseUrl: string | undefined;
  target: Target;
}

export interface Call {
  action: string;
  description: ActionDescription;
  params: ResourceParams;
  body: unknown;
  options: CallOptions;
  signal: AbortSignal;
}

/** Makes a resource's calls. */
export class Caller {
  configure?: Configure;
  binding?: Binding;

  constructor(private readonly options: ResourceOptions) {
    checkKeys(options, ['baseUrl', 'headers', 'timeout']);
  }

  /** In a test it is a step. `settle` sees the outcome first, and what it throws fails the call. */
  call(call: Call, settle: (outcome: ResourceResponse | Error) => void): Promise<ResourceResponse> {
    const site = callSite();
    const work = async (step = { title: '' }) => {
      const outcome = await this.#send(call, step).catch((error: Error) => error);
      if (isError(outcome)) outcome.stack = `${outcome.name}: ${outcome.message}\n${site.stack!.replace(/^.*\n/, '')}`;
      settle(outcome);
      if (isError(outcome)) throw outcome;
      return outcome;
    };
    const title = `${call.description.method} ${call.description.url}`;
    const on = this.binding?.target;
    return on && callerAt(on) ? command(title, work, { on, runsUserCode: true, site }) : work();
  }

  async #send(
    { action, description, params, body, options, signal }: Call,
    step: { title: string },
  ): Promise<ResourceResponse> {
    checkKeys(options, ['headers', 'timeout', 'signal']);
    noteSecrets([params, body]);
    const request = this.#request(description.method, expand(action, description, params), body, options);
    await this.configure?.(request, action, params);
    noteSecrets([request.headers, request.url.searchParams, request.body]);
    const name = (step.title = redact(`${request.method} ${request.url.href}`));
    const content = encodeBody(request, description.type);
    const stop = new AbortController();
    const end = (kind: string, cause: string) =>
      stop.abort(Object.assign(new Error(`${name} ${cause}`), { name: kind }));
    const [abort, signals] = [() => end('AbortError', 'was aborted'), [signal, options.signal]];
    const timer = setTimeout(
      () => end('TimeoutError', `timed out after ${seconds(request.timeout)}`),
      Math.min(request.timeout, 2 ** 31 - 1),
    );
    for (const each of signals) each?.addEventListener('abort', abort);
    if (signals.some((each) => each?.aborted)) abort();
    const response = await exchange(request, content, stop.signal, this.binding)
      .catch((error: Error) => {
        if (stop.signal.aborted) throw stop.signal.reason;
        const cause =
          error.cause instanceof AggregateError
            ? (error.cause.errors[0] as Error)
            : error instanceof TypeError
              ? (error.cause ?? error)
              : error;
        throw error instanceof InfrastructureError ? error : new Error(`${name} failed: ${this.#explain(cause)}`);
      })
      .finally(() => {
        clearTimeout(timer);
        for (const each of signals) each?.removeEventListener('abort', abort);
      });
    step.title += `: ${response.status}`;
    if (response.status >= 400) throw new ResourceError(name, response);
    return response;
  }

  #explain(cause: unknown): string {
    const code = String((cause as NodeJS.ErrnoException | undefined)?.code);
    if (!BAD_CERTIFICATE.test(code)) return messageOf(cause);
    const mends = ['name its authority in NODE_EXTRA_CA_CERTS', ...(this.binding ? [ACCEPT_INSECURE_CERTS] : [])];
    return `its certificate is not trusted (${messageOf(cause)}). For a server of your own, ${mends.join(', or ')}.`;
  }

  #request(method: string, address: string, body: unknown, options: CallOptions): ResourceRequest {
    const { baseUrl, timeout = 30_000 } = this.options;
    if (!URL.canParse(address) && !(baseUrl ?? this.binding?.baseUrl))
      throw new TypeError(`${address} is relative, and the resource has no baseUrl.`);
    const url = baseUrl
      ? resolveUrl(address.replace(/^\/+/, './'), resolveUrl(baseUrl.replace(/\/*$/, '/'), this.binding?.baseUrl).href)
      : resolveUrl(address, this.binding?.baseUrl);
    const headers = new Headers();
    if (url.username || url.password) {
      addSecret(decodeLeniently(url.password));
      headers.set(
        'authorization',
        `Basic ${Buffer.from(`${decodeLeniently(url.username)}:${decodeLeniently(url.password)}`).toString('base64')}`,
      );
    }
    for (const [name, value] of Object.entries({ ...this.options.headers, ...options.headers }))
      headers.set(name, value);
    return {
      method: method.toUpperCase(),
      url: new URL(withoutCredentials(url)),
      headers,
      body,
      timeout: options.timeout ?? timeout,
    };
  }
}

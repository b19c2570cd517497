import { types } from 'node:util';
import type { ResourceResponse } from './types.js';

const LONGEST_QUOTE = 1000;

/** The server answered with a status of 400 or more. */
export class ResourceError extends Error {
  override name = 'ResourceError';
  readonly status: number;
  readonly body: unknown;
  declare readonly headers: Record<string, string>;

  /** @internal */
  constructor(call: string, { status, headers, body }: ResourceResponse) {
    const text =
      body === undefined || types.isUint8Array(body) ? '' : typeof body === 'string' ? body : JSON.stringify(body);
    super(`${call} answered ${status}${text && `\n  ${text.slice(0, LONGEST_QUOTE)}`}`);
    this.status = status;
    this.body = body;
    // Not enumerable, so that a logged error shows no cookie.
    Object.defineProperty(this, 'headers', { value: headers });
  }
}

import { lowerCased, type RequestData } from '../../channel/network.js';
import { noteSecrets } from '../../config/sensitive.js';
import { addSecret } from '../../log/secrets.js';
import { checkKeys } from '../../support/nearest.js';
import { checkHeaders } from './routes.js';
import { resolveUrl } from './urls.js';

export interface HeaderOptions {
  /** Where to send them, in place of the origin of `baseUrl`. `*` is everywhere, also to other people's sites. */
  origin?: string | string[];
}

// A browser sets these itself, and drops the test's or fails the request.
const THE_BROWSERS =
  /^(host|cookie|content-length|connection|keep-alive|transfer-encoding|upgrade|te|trailer|proxy-.*)$/;

/** The headers that a test adds to the requests for each origin. */
export class ExtraHeaders {
  readonly #byOrigin = new Map<string, Record<string, string>>();

  get isEmpty(): boolean {
    return this.#byOrigin.size === 0;
  }

  set(headers: Record<string, string>, options: HeaderOptions, baseUrl: string | undefined): void {
    checkKeys(options, ['origin']);
    const added = checked(headers);
    if (options.origin === undefined && !baseUrl)
      throw new Error('there is no baseUrl to send them to: set it, or pass { origin }');
    const origins = [options.origin ?? '/'].flat().map((each) => originOf(each, baseUrl));
    for (const origin of origins) {
      if (Object.keys(added).length > 0) this.#byOrigin.set(origin, added);
      else this.#byOrigin.delete(origin);
    }
  }

  /** All the headers to send, unless they are those that it has. */
  for({ url, headers, followsRedirect }: RequestData): Record<string, string> | undefined {
    const added = { ...this.#byOrigin.get('*'), ...this.#byOrigin.get(new URL(url).origin) };
    const isCarriedOver = ([name, value]: [string, string]) =>
      followsRedirect && [...this.#byOrigin.values()].some((each) => each[name] === value);
    const all = Object.entries(headers);
    if (Object.keys(added).length === 0 && !all.some(isCarriedOver)) return undefined;
    return { ...Object.fromEntries(all.filter((header) => !isCarriedOver(header))), ...added };
  }
}

function checked(headers: Record<string, string>): Record<string, string> {
  const isPlain = typeof headers === 'object' && headers !== null && !(Symbol.iterator in headers);
  if (!isPlain) throw new TypeError("the headers are an object, as in { 'x-tenant': 'north' }");
  for (const [name, value] of Object.entries(headers)) {
    if (typeof value !== 'string') throw new TypeError(`the header ${name} is text, not ${typeof value}`);
    noteSecrets(name, value);
    // A page or a server may show the credentials without their scheme.
    if (/^authorization$/i.test(name)) addSecret(value.replace(/^\w+ +/, ''));
    if (THE_BROWSERS.test(name.toLowerCase()))
      throw new TypeError(`only the browser sets ${name}${/^cookie$/i.test(name) ? '; use setCookie' : ''}`);
  }
  checkHeaders(headers);
  return lowerCased(Object.entries(headers));
}

function originOf(given: string, baseUrl: string | undefined): string {
  if (given === '*') return given;
  if (given !== '/' && !/^https?:\/\/[^*]+$/.test(given))
    throw new TypeError(`origin is "*" or a URL such as https://api.example.com, not ${JSON.stringify(given)}`);
  return resolveUrl(given, baseUrl).origin;
}

import { type Cookie as ParsedCookie, parseSetCookie } from 'set-cookie-parser';
import { setCookies } from '../browser/actions/state.js';
import type { Target } from '../browser/context/target.js';
import type { Cookie } from '../channel/channel.js';
import { ProtocolError } from '../channel/socket.js';
import { realNow } from '../support/real-time.js';
import type { CookieJar } from './exchange.js';

const SAME_SITE = { strict: 'Strict', lax: 'Lax', none: 'None' } as const;
const LONGEST_COOKIE = 4096;
const LONGEST_LIFE_S = 400 * 24 * 3600;
const PRIORITY = { low: 'Low', high: 'High' } as const;

/** The browser's cookies. Once its test has ended, as after `setUpClass`, a copy of them lives on. */
export class BrowserCookies implements CookieJar {
  #cookies: Cookie[] = [];

  constructor(private readonly target: Target) {}

  async header(url: URL): Promise<string> {
    const { userContext } = this.target;
    if (!userContext.isOver) this.#cookies = await userContext.context.cookies();
    const sent = this.#cookies.filter(
      (cookie) =>
        isFor(cookie, url) &&
        isInPartition(cookie, url) &&
        isOnPath(cookie.path, url) &&
        (cookie.expires ?? Infinity) > realNow() / 1000,
    );
    return sent
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ name, value }) => (name ? `${name}=${value}` : value))
      .join('; ');
  }

  async keep(url: URL, headers: string[]): Promise<void> {
    for (const parsed of parseSetCookie(headers, { decodeValues: false, split: false })) {
      const cookie = cookieFrom(parsed, url);
      if (!isWellFormed(parsed) || !isFor(cookie, url) || !(await this.#offer(cookie))) continue;
      const isReplaced = ({ name, domain, path }: Cookie) =>
        name === cookie.name && domain === cookie.domain && path === cookie.path;
      this.#cookies = [...this.#cookies.filter((old) => !isReplaced(old)), cookie];
    }
  }

  /** A browser has rules of its own too, as for public suffixes. It ignores such a cookie and keeps the others. */
  async #offer(cookie: Cookie): Promise<boolean> {
    const { userContext } = this.target;
    try {
      if (!userContext.isOver) await setCookies(this.target, [cookie]);
      return true;
    } catch (error) {
      if (!isRefusal(error as Error)) throw error;
      userContext.report('warn', 'rest', `The browser did not take the cookie ${JSON.stringify(cookie.name)}.`);
      return false;
    }
  }
}

function isRefusal(error: Error): boolean {
  return (
    error instanceof ProtocolError ||
    /^(UnableToSetCookie|InvalidCookieDomain|InvalidArgument|WebDriver)Error$/.test(error.name)
  );
}

/** RFC 6265bis, section 5.7. */
function isWellFormed({ name, value, domain, path, secure, sameSite, partitioned }: ParsedCookie): boolean {
  const text = name + value;
  if (text === '' || text.length > LONGEST_COOKIE || /[^\t -~\x80-\uffff]/.test(text)) return false;
  if (/^__Host-/i.test(text) && (domain !== undefined || path !== '/')) return false;
  const isPrefixed = /^__(Host|Secure)-/i.test(text);
  if (isPrefixed && name === '') return false;
  return secure === true || !(isPrefixed || partitioned === true || sameSite?.toLowerCase() === 'none');
}

function cookieFrom(parsed: ParsedCookie & { priority?: string }, url: URL): Cookie {
  const { name, value, domain, path, expires, maxAge, httpOnly = false, secure = false, partitioned } = parsed;
  const end = maxAge === undefined ? (expires?.getTime() ?? NaN) / 1000 : maxAge > 0 ? realNow() / 1000 + maxAge : 0;
  const sameSite = SAME_SITE[parsed.sameSite?.toLowerCase() as 'lax'];
  const priority = PRIORITY[parsed.priority?.toLowerCase() as 'low'];
  const isShared = domain && !/^\.?([\d.]+|localhost)$/.test(domain);
  const partitionKey = { topLevelSite: `${url.protocol}//${url.hostname}`, hasCrossSiteAncestor: false };
  return {
    name,
    value,
    domain: isShared ? domain.toLowerCase().replace(/^\.?/, '.') : (domain?.replace(/^\./, '') ?? url.hostname),
    path: path?.startsWith('/') ? path : url.pathname.replace(/\/[^/]*$/, '') || '/',
    // To a browser, 0 would mean that it has no end.
    ...(!Number.isNaN(end) && { expires: Math.min(Math.max(1, end), realNow() / 1000 + LONGEST_LIFE_S) }),
    httpOnly,
    secure,
    ...(sameSite && { sameSite }),
    ...(priority && { priority }),
    ...(partitioned && secure && { partitionKey }),
  };
}

function isFor({ domain, secure }: Cookie, { hostname, protocol }: URL): boolean {
  const isTrusted = protocol === 'https:' || /^(localhost|127\.[\d.]+|\[::1\])$/.test(hostname);
  return (isTrusted || !secure) && (domain.startsWith('.') ? `.${hostname}`.endsWith(domain) : hostname === domain);
}

/** A call counts as made by a window on its own site. */
function isInPartition({ partitionKey }: Cookie, { hostname }: URL): boolean {
  if (!partitionKey) return true;
  return (
    !partitionKey.hasCrossSiteAncestor && `.${hostname}`.endsWith(`.${new URL(partitionKey.topLevelSite).hostname}`)
  );
}

function isOnPath(path: string, { pathname }: URL): boolean {
  return pathname === path || pathname.startsWith(path.replace(/\/?$/, '/'));
}

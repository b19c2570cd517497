import { messageOf } from '../support/errors.js';
import { isRedirect } from '../support/redirect.js';
import { insecureFetch } from './insecure-fetch.js';
import type { ResourceRequest, ResourceResponse } from './types.js';

const MOST_REDIRECTS = 20;
const LARGEST_BODY = 100 * 2 ** 20;
// Any other header may be a credential.
const HARMLESS_HEADERS = ['accept', 'accept-language', 'user-agent'];

export interface CookieJar {
  header(url: URL): Promise<string>;
  keep(url: URL, setCookies: string[]): Promise<void>;
}

/** What makes a call behave as the test's browser does. */
export interface Client {
  jar: CookieJar;
  acceptsInsecureCerts: boolean;
}

/** Follows redirects itself, since `fetch` would take custom headers along to another origin. */
export async function exchange(
  request: ResourceRequest,
  content: BodyInit | undefined,
  signal: AbortSignal,
  { jar, acceptsInsecureCerts }: Partial<Client> = {},
): Promise<ResourceResponse> {
  let { url, method, headers } = request;
  let body = content;
  const send = acceptsInsecureCerts ? insecureFetch : fetch;
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const sent = new Headers(headers);
    const cookies = [await jar?.header(url), headers.get('cookie')].filter(Boolean).join('; ');
    if (cookies) sent.set('cookie', cookies);
    const response = await send(url, { method, headers: sent, body, signal, redirect: 'manual' });
    await jar?.keep(url, response.headers.getSetCookie());
    const location = isRedirect(response.status) && response.headers.get('location');
    if (!location)
      return { status: response.status, headers: Object.fromEntries(response.headers), body: await bodyOf(response) };

    await response.body?.cancel();
    const next = new URL(location, url);
    if (!/^https?:$/.test(next.protocol)) throw new Error(`it redirects to ${next.protocol}`);
    headers = new Headers(headers);
    if (response.status === 303 ? method !== 'HEAD' : response.status < 303 && method === 'POST') {
      [method, body] = ['GET', undefined];
      headers.delete('content-type');
    }
    if (next.origin !== url.origin) {
      if (body !== undefined)
        throw new Error(
          `it redirects to ${next.origin}, and a body, which may hold credentials, is not sent to another origin`,
        );
      headers = new Headers([...headers].filter(([name]) => HARMLESS_HEADERS.includes(name)));
      jar = undefined;
    }
    url = next;
  }
  throw new Error(`it redirects more than ${MOST_REDIRECTS} times`);
}

async function bodyOf(response: Response): Promise<unknown> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > LARGEST_BODY)
      throw new Error(`its answer is larger than the limit of ${LARGEST_BODY / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  if (size === 0) return undefined;
  const [data, type] = [Buffer.concat(chunks), response.headers.get('content-type') ?? 'text/plain'];
  if (!/^text\/|json|xml|javascript|urlencoded/i.test(type)) return data;
  const text = new TextDecoder(
    /charset="?(utf-16[bl]e|iso-8859-\d+|windows-125\d|shift_jis|gbk)/i.exec(type)?.[1],
  ).decode(data);
  if (!/[/+]json\s*(;|$)/i.test(type)) return text;
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!response.ok) return text;
    throw new Error(`its answer says that it is JSON, and is not: ${messageOf(error)}`, { cause: error });
  }
}

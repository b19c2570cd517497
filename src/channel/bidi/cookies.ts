// The cookies of a user context. Chromium's go through DevTools, since BiDi has no word for some of their attributes.
import { isDeepStrictEqual } from 'node:util';
import type { Protocol } from 'devtools-protocol';
import { isChromium } from '../../session/capabilities.js';
import { fromCdpCookie } from '../cdp/cookies.js';
import type { Cookie } from '../channel.js';
import type { BidiChannel } from './channel.js';
import type { BidiCookie } from './protocol.js';

export const DEFAULT_CONTEXT = 'default';

/** `visited` are the origins that the context's windows have shown. */
export async function getCookies(channel: BidiChannel, userContext: string, visited: string[] = []): Promise<Cookie[]> {
  if (isChromium(channel.session.settings)) {
    const { cookies } = await devTools<Protocol.Storage.GetCookiesResponse>(channel, userContext, 'Storage.getCookies');
    return cookies.map(fromCdpCookie);
  }
  const cookiesUnder = async (sourceOrigin?: string) => {
    const partition = { type: 'storageKey', userContext, sourceOrigin };
    return (await channel.send<{ cookies: BidiCookie[] }>('storage.getCookies', { partition })).cookies.map(
      fromBidiCookie,
    );
  };
  const all = await cookiesUnder();
  // Firefox does not tell a cookie's partition, but lists a site's partition along with the site's own cookies.
  for (const { protocol, hostname } of visited
    .filter((origin) => /^https?:/.test(origin))
    .map((each) => new URL(each))) {
    const isForeign = ({ domain }: Cookie) => lastLabels(domain) !== lastLabels(hostname);
    if (!all.some(isForeign)) continue;
    const topLevelSite = `${protocol}//${hostname}`;
    for (const cookie of (await cookiesUnder(topLevelSite)).filter(isForeign)) {
      const partitionKey = { topLevelSite, hasCrossSiteAncestor: true };
      // Two hosts of one site list the same partition.
      const isKnown = all.some(
        (each) =>
          isPartitionOfSite(each, hostname) &&
          isDeepStrictEqual({ ...each, partitionKey }, { ...cookie, partitionKey }),
      );
      const listed = all.find((each) => isDeepStrictEqual(each, cookie));
      if (listed && !isKnown) listed.partitionKey = partitionKey;
    }
  }
  return all;
}

function isPartitionOfSite({ partitionKey }: Cookie, hostname: string): boolean {
  return partitionKey !== undefined && lastLabels(new URL(partitionKey.topLevelSite).hostname) === lastLabels(hostname);
}

/** Hosts that differ in these are surely of different sites. */
function lastLabels(host: string): string {
  return host.split('.').filter(Boolean).slice(-2).join('.');
}

export async function setCookies(channel: BidiChannel, userContext: string, cookies: Cookie[]): Promise<void> {
  if (isChromium(channel.session.settings)) return devTools(channel, userContext, 'Storage.setCookies', { cookies });
  for (const { name, value, domain, path, httpOnly, secure, expires, sameSite, partitionKey } of cookies) {
    const cookie = {
      name,
      value: { type: 'string', value },
      domain,
      path,
      httpOnly,
      secure,
      expiry: expires && Math.round(expires),
      sameSite: sameSite?.toLowerCase(),
    };
    const partition = { type: 'storageKey', userContext, sourceOrigin: partitionKey?.topLevelSite };
    await channel.send('storage.setCookie', { cookie, partition });
  }
}

export async function clearCookies(channel: BidiChannel, userContext: string): Promise<void> {
  if (isChromium(channel.session.settings)) return devTools(channel, userContext, 'Storage.clearCookies');
  await channel.send('storage.deleteCookies', { partition: { type: 'storageKey', userContext } });
}

async function devTools<T>(channel: BidiChannel, userContext: string, method: string, more = {}): Promise<T> {
  const params = { ...more, browserContextId: userContext === DEFAULT_CONTEXT ? undefined : userContext };
  return (await channel.send<{ result: T }>('goog:cdp.sendCommand', { method, params })).result;
}

function fromBidiCookie({ name, value, domain, path, expiry, httpOnly, secure, sameSite }: BidiCookie): Cookie {
  // Browsers report "none" also for a cookie that said nothing, and would refuse it back unless it is secure.
  const site = ({ strict: 'Strict', lax: 'Lax', none: secure ? 'None' : undefined, default: undefined } as const)[
    sameSite
  ];
  return {
    name,
    value: value.type === 'string' ? value.value : Buffer.from(value.value, 'base64').toString(),
    domain,
    path,
    httpOnly,
    secure,
    ...(expiry && { expires: expiry }),
    ...(site && { sameSite: site }),
  };
}

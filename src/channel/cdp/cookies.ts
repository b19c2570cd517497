import type { Protocol } from 'devtools-protocol';
import type { Cookie } from '../channel.js';

/** DevTools takes a `Cookie` back as it is. */
export function fromCdpCookie(cookie: Protocol.Network.Cookie): Cookie {
  const { name, value, domain, path, expires, session, httpOnly, secure, sameSite, priority, partitionKey } = cookie;
  return {
    name,
    value,
    domain,
    path,
    httpOnly,
    secure,
    ...(!session && { expires }),
    ...(sameSite && { sameSite }),
    ...((priority === 'Low' || priority === 'High') && { priority }),
    ...(partitionKey && { partitionKey }),
  };
}

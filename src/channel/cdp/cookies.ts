import type { Protocol } from 'devtools-protocol';
import type { Cookie } from '../channel.js';

export function fromCdpCookie({
  name,
  value,
  domain,
  path,
  expires,
  session,
  httpOnly,
  secure,
  sameSite,
}: Protocol.Network.Cookie): Cookie {
  return { name, value, domain, path, httpOnly, secure, ...(!session && { expires }), ...(sameSite && { sameSite }) };
}

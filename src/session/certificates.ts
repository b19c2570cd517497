import { isIP } from 'node:net';
import type { BrowserSettings } from '../config/settings.js';
import { isOnThisMachine } from './capabilities.js';

const HANDSHAKE_MS = 3000;

export const ACCEPT_INSECURE_CERTS = 'give the browser\'s alias "acceptInsecureCerts": true';

/** How Chromium, Firefox and Node name a certificate that they do not trust. */
export const BAD_CERTIFICATE =
  /[\w:]*(?:_CERT|CERT_|MOZILLA_PKIX_ERROR_|SEC_ERROR_(?:UNKNOWN_ISSUER|UNTRUSTED|BAD_SIGNATURE)|UNABLE_TO_VERIFY)\w*/;

/** By what the user has asked for: some drivers grant it unasked. */
export function acceptsInsecureCerts({ capabilities, grid }: BrowserSettings): boolean {
  return (capabilities.acceptInsecureCerts ?? grid?.capabilities?.acceptInsecureCerts) === true;
}

/** `reason` is the browser's own word for why it could not get a page. */
export function explainLoadError(reason: string): string {
  // That one is about the browser's certificate, not the server's.
  if (!BAD_CERTIFICATE.test(reason) || reason.includes('CLIENT_AUTH')) return reason;
  return `its certificate is not trusted (${reason}). For a server of your own, ${ACCEPT_INSECURE_CERTS}.`;
}

/** What is wrong with the certificate at `url`, for a browser that does not say. It takes only a handshake. */
export async function certificateProblem(url: URL, browser: BrowserSettings): Promise<string | undefined> {
  const reachesSameServer = isOnThisMachine(browser) && !browser.proxy;
  if (url.protocol !== 'https:' || !reachesSameServer || acceptsInsecureCerts(browser)) return undefined;
  const { connect } = await import('node:tls');
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const socket = connect({ host, port: Number(url.port || 443), servername: isIP(host) ? undefined : host });
  return new Promise<string | undefined>((resolve) => {
    socket.setTimeout(HANDSHAKE_MS, () => resolve(undefined));
    socket.on('secureConnect', () => resolve(undefined));
    socket.on('error', ({ code = '' }: NodeJS.ErrnoException) => resolve(BAD_CERTIFICATE.exec(code)?.[0]));
  }).finally(() => socket.destroy());
}

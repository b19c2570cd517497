import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import https from 'node:https';

const REQUEST = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout - -subj /CN=staging -days 2';

/** A key and its certificate. */
export function selfSignedPem() {
  return execFileSync('openssl', REQUEST.split(' '), { stdio: 'pipe' });
}

/** An HTTPS server on loopback that nobody trusts. */
export async function serveSelfSigned(handler) {
  const pem = selfSignedPem();
  const server = https.createServer({ key: pem, cert: pem }, handler);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `https://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}

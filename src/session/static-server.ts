import { once } from 'node:events';
import { statSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { unescape } from 'node:querystring';
import sirv from 'sirv';
import { SetupError } from '../support/errors.js';
import type { WebServer } from './web-server.js';

export async function serveFolder(folder: string, port = 0): Promise<WebServer> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SetupError(`webServer: the static folder ${folder} does not exist.`);
  }
  const serve = sirv(folder, { dev: true });
  const server = http.createServer((request, response) => {
    const refuse = () => void response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found');
    if (isHidden(request.url!)) refuse();
    else serve(request, response, refuse);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new SetupError(
      error.code === 'EADDRINUSE' ? `webServer: port ${port} is already in use.` : `webServer: ${error.message}`,
    );
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: () => Promise.resolve(server.close().closeAllConnections()),
  };
}

/** Files such as `.env` hold passwords. Windows also knows each file by a short name, such as `ENV~1`. */
function isHidden(url: string): boolean {
  const names = unescape(url.replace(/\?.*/s, '')).split(/[/\\]/);
  const isShortName = (name: string) => process.platform === 'win32' && /^[^.]{1,6}~\d+(\.[^.]{0,3})?$/.test(name);
  return names.some((name) => (name.startsWith('.') && name !== '.well-known') || isShortName(name));
}

import { once } from 'node:events';
import { statSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import { SetupError } from '../support/errors.js';
import type { WebServer } from './web-server.js';

export async function serveFolder(folder: string, port = 0): Promise<WebServer> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SetupError(`webServer: the static folder ${folder} does not exist.`);
  }
  const serve = sirv(folder, { dev: true });
  const server = http.createServer((request, response) => {
    serve(request, response, () => void response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found'));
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

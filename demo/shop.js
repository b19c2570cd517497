import { once } from 'node:events';
import { createServer } from 'node:http';
import { serveApi } from './api.js';
import { HttpError, sendJson } from './http.js';
import { Sessions } from './sessions.js';
import { serveSite } from './site.js';

/** Starts the shop on loopback. Port 0 takes a free port. Gives `{ url, port, close }`. */
export async function startShop({ port = 0, apiDelay = 25, maxSessions = 1000 } = {}) {
  const sessions = new Sessions(maxSessions);
  const server = createServer(async (request, response) => {
    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('X-Content-Type-Options', 'nosniff');
    try {
      const url = URL.parse(`http://shop${request.url}`);
      if (!url) throw new HttpError(400, 'The address is not valid.');
      const exchange = { request, response, url, sessions, session: sessions.of(request) };
      await (url.pathname.startsWith('/api/') ? serveApi(exchange, apiDelay) : serveSite(exchange));
    } catch (error) {
      if (error instanceof HttpError) sendJson(response, error.status, { error: error.message, fields: error.fields });
      else if (!request.socket.destroyed) {
        console.error(error);
        sendJson(response, 500, { error: 'Something went wrong.' });
      }
    }
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');

  const address = server.address();
  return {
    url: `http://127.0.0.1:${address.port}`,
    port: address.port,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

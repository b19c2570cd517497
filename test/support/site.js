import { once } from 'node:events';
import http from 'node:http';

/** A page is HTML, or a handler. `pages` may also be a function from the URL to one. `requests` lists what was asked. */
export async function servePages(pages) {
  const requests = [];
  const server = http.createServer((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    const page = typeof pages === 'function' ? pages(request.url) : pages[request.url.replace(/\?.*/, '')];
    if (typeof page === 'function') return page(request, response);
    response
      .writeHead(page === undefined ? 404 : 200, { 'content-type': 'text/html; charset=utf-8' })
      .end(`<!doctype html>${page ?? '<title>Not found</title>No such page'}`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    requests,
    close: () => server.close().closeAllConnections(),
  };
}

export const answering = (status, headers, body) => (_, response) => response.writeHead(status, headers).end(body);

/** An address on loopback at which nothing listens. */
export async function deadUrl() {
  const server = await servePages({});
  server.close();
  return server.url;
}

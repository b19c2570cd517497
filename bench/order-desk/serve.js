import { once } from 'node:events';
import http from 'node:http';
import path from 'node:path';
import { build } from 'esbuild';

const API_MS = 25;
const PAGE =
  '<!doctype html><title>Orders</title><link rel=icon href=data:,><div id=root></div><script src=/app.js></script>';
const ORDERS = Array.from({ length: 200 }, (_, n) => ({
  id: n + 1,
  customer: `Customer ${n}`,
  status: 'Open',
  total: n * 3,
}));

/** Builds the application, a bundle of 1 MB, and serves it as a production server would. */
export async function startOrderDesk() {
  const entryPoints = [path.join(import.meta.dirname, 'app.jsx')];
  const { outputFiles } = await build({ entryPoints, bundle: true, minify: true, jsx: 'automatic', write: false });
  const server = http.createServer(({ url }, response) => {
    if (url.startsWith('/api/')) {
      const body = JSON.stringify(url === '/api/orders' ? ORDERS : {});
      setTimeout(() => response.writeHead(200, { 'cache-control': 'no-store' }).end(body), API_MS);
    } else if (url === '/app.js') {
      const headers = { 'content-type': 'text/javascript', 'cache-control': 'max-age=31536000, immutable' };
      response.writeHead(200, headers).end(outputFiles[0].contents);
    } else response.writeHead(200, { 'content-type': 'text/html' }).end(PAGE);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}` };
}

// Loopback servers that stand between a run and the real Grid.
import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';

const open = new Set();

export async function listen(server) {
  const sockets = new Set();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  open.add(() => (server.close(), sockets.forEach((socket) => socket.destroy())));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

export function closeServers() {
  open.forEach((close) => close());
  open.clear();
}

// A Grid hands a query on to its drivers, which refuse it.
const pathOf = (request) => request.url.replace(/\?.*/, '');

/** Passes to `target` what `admits` allows. `seen` has the kind of each request, and whether it got through. */
export async function gateway(target, { admits = () => true, sockets = true } = {}) {
  const seen = [];
  const check = (kind, request) => {
    const isAdmitted = admits(request.headers, request.url) && (sockets || kind === 'http');
    seen.push(`${kind} ${isAdmitted ? 'admitted' : 'refused'}`);
    return isAdmitted;
  };
  const server = http.createServer((request, response) =>
    check('http', request) ? forward(target + pathOf(request), request, response) : response.writeHead(401).end(),
  );
  server.on('upgrade', (request, socket) => {
    if (!check('socket', request)) return socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${value}\r\n`);
    join(socket, target).write(`GET ${pathOf(request)} HTTP/1.1\r\n${headers.join('')}\r\n`);
  });
  return { url: await listen(server), seen };
}

/** An HTTP proxy that leads to `target` and nowhere else. */
export async function proxy(target) {
  const seen = [];
  const server = http.createServer((request, response) => {
    seen.push(`${request.method} ${request.url}`);
    forward(target + new URL(request.url).pathname, request, response);
  });
  server.on('connect', (request, socket) => {
    seen.push(`CONNECT ${request.url}`);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    join(socket, target);
  });
  return { url: await listen(server), seen };
}

function forward(url, request, response) {
  const { method, headers } = request;
  const onward = http.request(url, { method, headers }, (reply) => {
    // The Grid announces its own address for sockets, which would let a run go round this server.
    const chunks = [];
    reply.on('data', (chunk) => chunks.push(chunk));
    reply.on('end', () => {
      const body = String(Buffer.concat(chunks)).replaceAll(
        /(ws:(\\u002f|\\?\/){2}[\w.]+):\d+/g,
        `$1:${response.socket?.localPort}`,
      );
      response.writeHead(reply.statusCode, { 'content-type': 'application/json' }).end(body);
    });
  });
  request.pipe(onward.on('error', () => response.destroy()));
}

function join(socket, target) {
  const onward = net.connect(Number(new URL(target).port), '127.0.0.1').on('error', () => socket.destroy());
  socket.on('close', () => onward.destroy());
  return socket.pipe(onward).pipe(socket) && onward;
}

// The UI's server. A request may run code, so each must come from the UI's own page, which alone knows the token.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import sirv from 'sirv';
import * as v from 'valibot';
import type { WebServer } from '../session/web-server.js';
import { messageOf, SetupError } from '../support/errors.js';
import { commandSchema } from './commands.js';
import { uiPage } from './page.js';
import type { Store, Update } from './state.js';
import type { Workspace } from './workspace.js';

const MOST_COMMAND_BYTES = 32 * 2 ** 20;
// A tab that has fallen this far behind is dropped. It connects again, and gets the whole state.
const MOST_UNSENT_BYTES = 64 * 2 ** 20;
const HEADERS = new Map([
  ['cache-control', 'no-store'],
  ['referrer-policy', 'same-origin'],
  ['x-content-type-options', 'nosniff'],
  ['x-frame-options', 'SAMEORIGIN'],
]);

export async function serveUi(workspace: Workspace, wantedPort: number): Promise<WebServer> {
  const token = randomBytes(24).toString('base64url');
  const server = http.createServer((request, response) => {
    response.setHeaders(HEADERS);
    const refusal = refusalOf(request, token);
    if (refusal) return refuse(response, 403, refusal);
    const url = new URL(`http://127.0.0.1${request.url!.slice(token.length + 1)}`);
    answer(workspace, url, request, response).catch((error: unknown) => refuse(response, 400, messageOf(error)));
  });
  await once(server.listen(wantedPort, '127.0.0.1'), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new SetupError(
      `--port: ${error.code === 'EADDRINUSE' ? `Port ${wantedPort} is already in use.` : error.message}`,
    );
  });
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    stop: () => Promise.resolve(server.close().closeAllConnections()),
  };
}

/** The port is free to differ, as it does at the end of a tunnel. */
function refusalOf(
  { headers: { host = '', origin }, url = '' }: http.IncomingMessage,
  token: string,
): string | undefined {
  if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host)) return 'The UI answers only at 127.0.0.1 and localhost.';
  if (origin !== undefined && origin !== `http://${host}`) return 'The UI answers only its own page.';
  const [given, wanted] = [Buffer.from(url.slice(0, token.length + 2)), Buffer.from(`/${token}/`)];
  if (given.length === wanted.length && timingSafeEqual(given, wanted)) return undefined;
  return 'Open the whole address that selenaut ui has printed.';
}

async function answer(workspace: Workspace, url: URL, request: http.IncomingMessage, response: http.ServerResponse) {
  switch (`${request.method} ${url.pathname}`) {
    case 'GET /':
      return void response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).end(uiPage());
    case 'GET /events':
      return sendUpdates(workspace.store, response);
    case 'GET /picture': {
      const picture = workspace.pictureOf(url.searchParams.get('test') ?? '');
      return void response.writeHead(picture ? 200 : 204, { 'content-type': 'image/png' }).end(picture);
    }
    case 'POST /command':
      workspace.obey(v.parse(commandSchema, JSON.parse(await bodyOf(request))));
      return void response.writeHead(204).end();
  }
  const [, run, file = ''] = /^\/runs\/(\d+)\/(.+)$/.exec(url.pathname) ?? [];
  const found = request.method === 'GET' && workspace.folders.find(Number(run), decodeURIComponent(file));
  const notFound = () => refuse(response, 404, 'Not found.');
  if (!found) return notFound();
  request.url = encodeURI(`/${found}`);
  sirv(workspace.folders.root, { dev: true })(request, response, notFound);
}

function sendUpdates(store: Store, response: http.ServerResponse): void {
  const send = (update: Update) => {
    if (response.writableLength > MOST_UNSENT_BYTES) response.destroy();
    else response.write(`data: ${JSON.stringify(update)}\n\n`);
  };
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  send({ type: 'set', values: store.state });
  store.listeners.add(send);
  response.on('close', () => store.listeners.delete(send));
}

async function bodyOf(request: http.IncomingMessage): Promise<string> {
  if (!(Number(request.headers['content-length']) <= MOST_COMMAND_BYTES))
    throw new Error(`A command needs a Content-Length of at most ${MOST_COMMAND_BYTES}.`);
  return Buffer.concat(await request.toArray()).toString();
}

function refuse(response: http.ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(reason);
}

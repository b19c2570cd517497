// The host's socket: one request and one answer for each connection.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { ignore, SetupError } from '../support/errors.js';
import { Address } from './address.js';
import { LONGEST_REQUEST } from './client.js';
import type { Answer, ToHost } from './messages.js';

/** Gives the function that stops listening. Answers that are under way still go out. */
export async function listen(root: string, answer: (request: ToHost) => Promise<Answer>): Promise<() => void> {
  const [address, key] = [new Address(root), randomBytes(24).toString('hex')];
  const path = address.socket(key);
  const isFile = process.platform !== 'win32';
  if (await isListening(address.socket(address.key() ?? key)))
    throw new SetupError('Another start for this project is under way.');
  // A host that was killed has left its socket behind.
  if (isFile) rmSync(path, { force: true });
  const server = createServer((socket) => serve(socket, key, answer));
  await once(server.listen(path), 'listening');
  if (isFile) chmodSync(path, 0o600);
  writeFileSync(address.keyFile, key, { mode: 0o600 });
  return () => {
    if (address.key() === key) rmSync(address.keyFile, { force: true });
    server.close();
  };
}

function serve(socket: Socket, key: string, answer: (request: ToHost) => Promise<Answer>): void {
  let received = '';
  const reply = async () => {
    const message = JSON.parse(received) as { key: string; request: ToHost };
    socket.end(message.key === key ? JSON.stringify(await answer(message.request)) : '');
  };
  socket.setEncoding('utf8').on('error', ignore);
  socket.on('data', (chunk: string) => {
    received += chunk;
    if (received.length > 2 * LONGEST_REQUEST) socket.destroy();
    else if (chunk.endsWith('\n')) reply().catch(() => socket.destroy());
  });
}

function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

// The host's socket: one request and one answer for each connection.
import type { Socket } from 'node:net';
import { ignore, SetupError } from '../support/errors.js';
import { Address } from '../support/socket-address.js';
import { LONGEST_REQUEST } from './client.js';
import type { Answer, ToHost } from './messages.js';

/** Gives the function that stops listening. Answers that are under way still go out. */
export async function listen(root: string, answer: (request: ToHost) => Promise<Answer>): Promise<() => void> {
  const address = new Address(root);
  if (await address.isServed()) throw new SetupError('Another start for this project is under way.');
  return address.listen((socket, key) => serve(socket, key, answer));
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

import { types } from 'node:util';
import type { Data, Message } from '../../injected/connections/messages.js';

/** The server's end of a page's WebSocket. It is open, with the first of `protocols`. */
export interface RoutedSocket {
  readonly url: string;
  readonly protocols: string[];
  /** After the socket has closed, it sends nothing. */
  send(data: string | Uint8Array): void;
  close(code?: number, reason?: string): void;
  /** The first listener also gets what the page has sent before. */
  onMessage(listener: (data: string | Buffer) => unknown): void;
  /** For when the page closes it, or goes. */
  onClose(listener: (code: number, reason: string) => unknown): void;
}

export type SocketHandler = (socket: RoutedSocket) => unknown;

/** @internal */
export function toData(data: string | Uint8Array): Data {
  if (typeof data === 'string') return { text: data };
  if (!types.isUint8Array(data)) throw new TypeError('Send text or bytes. For an object, use JSON.stringify.');
  return { bytes: Buffer.from(data).toString('base64') };
}

/**
 * Gives the socket, and the function that takes the page's messages. `run` calls the user's code.
 * @internal
 */
export function openSocket(
  { url, protocols }: Pick<RoutedSocket, 'url' | 'protocols'>,
  tell: (message: Message) => void,
  run: (work: () => unknown) => void,
): [RoutedSocket, (message: Message) => void] {
  const messageListeners: ((data: string | Buffer) => unknown)[] = [];
  const closeListeners: ((code: number, reason: string) => unknown)[] = [];
  const unheard: (string | Buffer)[] = [];
  const socket: RoutedSocket = {
    url,
    protocols,
    send: (data) => tell({ type: 'data', ...toData(data) }),
    close(code = 1000, reason = '') {
      if (!(Number.isInteger(code) && code >= 1000 && code <= 4999))
        throw new TypeError(`A close code is a number from 1000 to 4999, not ${code}.`);
      tell(code === 1006 ? { type: 'break' } : { type: 'close', code, reason });
    },
    onMessage(listener) {
      messageListeners.push(listener);
      for (const data of unheard.splice(0)) run(() => listener(data));
    },
    onClose: (listener) => void closeListeners.push(listener),
  };
  const receive = (message: Message) => {
    if (message.type === 'data') {
      const data = 'text' in message ? message.text : Buffer.from(message.bytes, 'base64');
      if (messageListeners.length === 0) unheard.push(data);
      for (const listener of messageListeners) run(() => listener(data));
    } else if (message.type === 'close') {
      tell(message);
      for (const listener of closeListeners) run(() => listener(message.code ?? 1005, message.reason ?? ''));
    }
  };
  tell({ type: 'open' });
  return [socket, receive];
}

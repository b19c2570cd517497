import { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import type WebSocket from 'ws';
import type { Endpoint } from '../session/endpoint.js';
import { releaseIfInBackground } from '../support/background.js';
import { InfrastructureError } from '../support/errors.js';
import { clearTimeout, setTimeout } from '../support/real-time.js';

/** The browser understood the command and refused it. */
export class ProtocolError extends Error {}

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  sessionId?: string;
  result?: unknown;
  error?: string | { message: string };
  message?: string;
}

interface Call {
  sessionId?: string;
  resolve(result: unknown): void;
  reject(error: Error): void;
}

const HANDSHAKE_MS = 10_000;
const SILENCE_MS = 500;

/** Commands and events over a WebSocket, in the form that CDP and BiDi share. */
export class Socket extends EventEmitter<{ event: [method: string, params: unknown, sessionId?: string] }> {
  /** Rejects when the socket is lost, for waits that no command stands behind. */
  readonly lost: Promise<never>;
  #failure?: Error;
  #lastId = 0;
  #isSilent = false;
  #watch?: NodeJS.Timeout;
  #announceLoss!: (error: Error) => void;
  readonly #calls = new Map<number, Call>();
  readonly #socket: WebSocket;

  static async connect(address: string, grid?: Endpoint): Promise<Socket> {
    const Client = createRequire(import.meta.url)('ws') as typeof WebSocket;
    const { url, headers } = grid?.authorize(new URL(address)) ?? { url: new URL(address) };
    const socket = new Client(url, {
      headers,
      agent: await grid?.agentFor(url),
      handshakeTimeout: HANDSHAKE_MS,
      perMessageDeflate: false,
      skipUTF8Validation: true,
      maxPayload: 512 * 1024 * 1024,
    });
    let connection: unknown;
    socket.once('upgrade', (response) => (connection = response.socket));
    await new Promise((resolve, reject) => socket.once('open', resolve).once('error', reject));
    releaseIfInBackground(connection);
    return new Socket(socket);
  }

  private constructor(socket: WebSocket) {
    super();
    this.#socket = socket;
    this.lost = new Promise((_, reject) => (this.#announceLoss = reject));
    this.lost.catch(() => {});
    socket.on('message', (data: Buffer) => this.#receive(JSON.parse(data.toString()) as Message));
    socket.on('error', (error) => this.fail(error.message)).on('close', () => this.fail('its socket closed'));
  }

  get isLost(): boolean {
    return this.#failure !== undefined;
  }

  send(method: string, params: object = {}, sessionId?: string): Promise<unknown> {
    if (this.#failure) return Promise.reject(new InfrastructureError(this.#failure.message));
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#calls.set(id, { sessionId, resolve, reject });
      this.#socket.send(JSON.stringify({ id, method, params, sessionId }));
    });
  }

  /** Calls `check`, one call at a time, while commands wait and nothing comes back. */
  whenSilent(check: () => Promise<unknown>): void {
    const look = async () => {
      if (this.#isSilent) await check();
      this.#isSilent = this.#calls.size > 0;
      if (!this.#failure) this.#watch?.refresh();
    };
    this.#watch = setTimeout(() => void look(), SILENCE_MS).unref();
  }

  /** A target that has gone answers nothing more. */
  abandon(sessionId: string, error: () => Error): void {
    for (const [id, call] of this.#calls) {
      if (call.sessionId === sessionId && this.#calls.delete(id)) call.reject(error());
    }
  }

  fail(cause: string): void {
    if (this.#failure) return;
    this.#failure = new InfrastructureError(`The browser was lost: ${cause}`);
    for (const call of this.#calls.values()) call.reject(new InfrastructureError(this.#failure.message));
    this.#calls.clear();
    clearTimeout(this.#watch);
    this.#announceLoss(this.#failure);
    this.#socket.terminate();
  }

  #receive({ id, method, params, sessionId, result, error, message }: Message): void {
    this.#isSilent = false;
    if (id === undefined) {
      if (method) this.emit('event', method, params, sessionId);
      return;
    }
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    if (error) call?.reject(new ProtocolError(typeof error === 'string' ? `${error}: ${message}` : error.message));
    else call?.resolve(result);
  }
}

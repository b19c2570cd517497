// Node's half of src/injected/connections: routed sockets, and the bodies of routes that stream.
import { Readable } from 'node:stream';
import type { Context, MessageListener } from '../../channel/channel.js';
import type { Message, PagePattern, StreamHeader } from '../../injected/connections/messages.js';
import { ignore } from '../../support/errors.js';
import { LastingScript } from './lasting-script.js';
import { openSocket, type SocketHandler, toData } from './routed-socket.js';
import { compilePattern, type RouteAnswer, urlMatcher, type UrlPattern } from './routes.js';

export const STREAM_HEADER: StreamHeader = 'x-selenaut-stream';
const GLOBAL = '__selenautConnections';

type Parts = AsyncIterable<string | Uint8Array>;
/** Resolves once the page has it, or the connection is over. */
type Tell = (message: Message) => Promise<void>;

interface Route {
  inPage: PagePattern;
  fits: ReturnType<typeof urlMatcher>;
  /** Absent for a stream. */
  handler?: SocketHandler;
}

/** Those of one test. */
export class Connections {
  #routes: Route[] = [];
  #isOffline = false;
  #isOver = false;
  readonly #script: LastingScript;
  /** Streams whose response is on its way to the page. */
  readonly #offered = new Map<string, () => Parts>();
  readonly #open = new Map<string, { tell: Tell; receive?: (message: Message) => void; onEnd?: () => void }>();

  constructor(
    context: Context,
    private readonly baseUrl: string | undefined,
    private readonly onError: (error: unknown) => void,
  ) {
    this.#script = new LastingScript(context, 'connections', GLOBAL, (...message) => this.#onMessage(...message));
  }

  /** Without a handler, it lets pages take a stream from there. Gives the function that removes it. */
  async route(pattern: UrlPattern, handler?: SocketHandler): Promise<() => Promise<void>> {
    const route = { inPage: compilePattern(pattern, this.baseUrl), fits: urlMatcher(pattern, this.baseUrl), handler };
    await this.#setRoutes([route, ...this.#routes]);
    return () => this.#setRoutes(this.#routes.filter((each) => each !== route));
  }

  /** What to answer a request for a stream with. One without an `id` cannot take parts, and gets them all at the end. */
  async answer(answer: RouteAnswer, begin: () => Parts, id: string | undefined): Promise<RouteAnswer> {
    if (id) {
      this.#offered.set(id, begin);
      const exposed = [STREAM_HEADER, ...Object.keys(answer.headers ?? {})].join();
      return {
        ...answer,
        headers: { ...answer.headers, [STREAM_HEADER]: id, 'access-control-expose-headers': exposed },
      };
    }
    const parts: Buffer[] = [];
    for await (const part of begin()) {
      if (this.#isOver) break;
      parts.push(Buffer.from(part));
    }
    return { ...answer, body: Buffer.concat(parts) };
  }

  async setOffline(isOffline: boolean): Promise<void> {
    this.#isOffline = isOffline;
    if (isOffline) await Promise.all([...this.#open.values()].map(({ tell }) => tell({ type: 'break' })));
  }

  async end(tellsBrowser: boolean): Promise<void> {
    this.#isOver = true;
    for (const id of [...this.#open.keys()]) this.#forget(id);
    if (tellsBrowser) await this.#script.end('end()');
  }

  async #setRoutes(routes: Route[]): Promise<void> {
    if (this.#isOver) return;
    this.#routes = routes;
    const patterns = (isSocket: boolean) =>
      routes.filter(({ handler }) => Boolean(handler) === isSocket).map(({ inPage }) => inPage);
    await this.#script.replace(`route(${JSON.stringify({ sockets: patterns(true), streams: patterns(false) })}, send)`);
  }

  #onMessage(...[text, reply]: Parameters<MessageListener>): void {
    if (this.#isOver) return;
    this.#run(() => {
      const [id, message] = JSON.parse(text) as [string, Message];
      if (message.type === 'stream') return this.#stream(id, this.#connect(id, reply));
      if (message.type === 'socket') return this.#accept(id, message, this.#connect(id, reply));
      this.#open.get(id)?.receive?.(message);
      if (message.type === 'close') this.#forget(id);
    });
  }

  #connect(id: string, reply: Parameters<MessageListener>[1]): Tell {
    let told = Promise.resolve();
    const tell = (message: Message) => {
      if (!this.#open.has(id)) return told;
      if (message.type === 'close' || message.type === 'break') this.#forget(id);
      const call = `window.${GLOBAL}.receive(${JSON.stringify(id)}, ${JSON.stringify(message)})`;
      // Its document may have gone without a word.
      return (told = told.then(() => reply(call)).then(ignore, () => this.#forget(id)));
    };
    this.#open.set(id, { tell });
    return tell;
  }

  #accept(id: string, asked: Extract<Message, { type: 'socket' }>, tell: Tell): unknown {
    const urls = [asked.url, asked.url.replace(/^ws/, 'http')];
    const route = this.#routes.find(({ handler, fits }) => handler && urls.some((url) => fits({ url, method: 'GET' })));
    if (!route || this.#isOffline) return tell({ type: 'break' });
    const [socket, receive] = openSocket(
      asked,
      (message) => void tell(message),
      (work) => this.#run(work),
    );
    this.#open.get(id)!.receive = receive;
    return route.handler!(socket);
  }

  async #stream(id: string, tell: Tell): Promise<void> {
    const begin = this.#offered.get(id);
    this.#offered.delete(id);
    try {
      if (!begin) return;
      const source = begin();
      if (!source?.[Symbol.asyncIterator]) throw new TypeError('stream must give an async generator or a stream.');
      const parts = source[Symbol.asyncIterator]();
      // An iterator hears of its end only after the part that it is waiting for.
      this.#open.get(id)!.onEnd = () =>
        this.#run(() => (source instanceof Readable ? source.destroy() : parts.return?.()));
      for (let part = await parts.next(); !part.done && this.#open.has(id); part = await parts.next())
        await tell({ type: 'data', ...toData(part.value) });
      await tell({ type: 'close' });
    } catch (error) {
      if (this.#open.has(id)) throw error;
    } finally {
      await tell({ type: 'break' });
    }
  }

  #forget(id: string): void {
    const connection = this.#open.get(id);
    this.#open.delete(id);
    connection?.onEnd?.();
  }

  /** An error after the test's end must not fail the next. */
  #run(work: () => unknown): void {
    new Promise((resolve) => resolve(work())).catch((error) => this.#isOver || this.onError(error));
  }
}

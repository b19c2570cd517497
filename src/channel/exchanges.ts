// Every request of a context's pages, on the channels that have a socket. Hearing of them costs no command.
import { realNow } from '../support/real-time.js';

/** The channel fills it in as the request goes on. Times are in milliseconds since 1970. */
export interface Exchange {
  method: string;
  url: string;
  kind: 'document' | 'data' | 'script' | 'style' | 'other';
  startedAt: number;
  /** When its headers came, or its failure. */
  answeredAt?: number;
  endedAt?: number;
  /** 0 if the network failed. Absent if it is unanswered, or was called off. */
  status?: number;
  /** The browser's word for a failure of the network. */
  error?: string;
  /** Of an answer with an error status, where the browser keeps it. */
  body?: string;
}

const CALLED_OFF = /NS_BINDING_ABORTED|NS_ERROR_ABORT|ERR_ABORTED/;
const MOST_OPEN = 2000;
const LONGEST_BODY = 100_000;

/** The requests that are under way, by the browser's ids. */
export class Exchanges {
  readonly #open = new Map<string, Exchange>();

  constructor(private readonly onBegin: (exchange: Exchange) => void) {}

  has(id: string): boolean {
    return this.#open.has(id);
  }

  began(id: string, exchange: Exchange): void {
    if (!exchange.url.startsWith('http') || exchange.url.endsWith('/favicon.ico')) return;
    // A browser tells no end of what a page had open when it was left.
    if (this.#open.size >= MOST_OPEN) this.#open.delete(this.#open.keys().next().value!);
    this.#open.set(id, exchange);
    this.onBegin(exchange);
  }

  answered(id: string, status: number): void {
    const exchange = this.#open.get(id);
    if (exchange) Object.assign(exchange, { status, answeredAt: realNow() });
  }

  ended(id: string, readBody: () => Promise<Buffer | undefined>): void {
    const exchange = this.#close(id);
    if (!exchange?.status || exchange.status < 400) return;
    void readBody().then((body) => (exchange.body = body && body.length <= LONGEST_BODY ? body.toString() : undefined));
  }

  failed(id: string, error: string): void {
    const exchange = this.#close(id);
    if (exchange && exchange.status === undefined && !isCalledOff(error))
      Object.assign(exchange, { status: 0, error, answeredAt: realNow() });
  }

  #close(id: string): Exchange | undefined {
    const exchange = this.#open.get(id);
    this.#open.delete(id);
    return exchange && Object.assign(exchange, { endedAt: realNow() });
  }
}

export function isCalledOff(error: string): boolean {
  return CALLED_OFF.test(error);
}

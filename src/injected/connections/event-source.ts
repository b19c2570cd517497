// Server-sent events as the HTML standard reads them, from a fetch that may be routed.
import { streamingFetch } from './fetch';
import { absolute, withHandlers } from './link';

const [CONNECTING, OPEN, CLOSED] = [0, 1, 2];

export class RoutedEventSource extends EventTarget {
  readonly url: string;
  readonly withCredentials: boolean;
  readyState = CONNECTING;
  readonly #closing = new AbortController();
  #retryMs = 3000;
  #lastId = '';
  #event = { type: '', data: [] as string[] };

  constructor(url: string | URL, init?: EventSourceInit) {
    super();
    this.url = absolute(url);
    this.withCredentials = Boolean(init?.withCredentials);
    withHandlers(this, ['open', 'message', 'error']);
    void this.#connect();
  }

  close(): void {
    this.readyState = CLOSED;
    this.#closing.abort();
  }

  async #connect(): Promise<void> {
    const mayRetry = await this.#read().catch(() => true);
    if (this.readyState === CLOSED) return;
    this.readyState = mayRetry ? CONNECTING : CLOSED;
    this.dispatchEvent(new Event('error'));
    if (mayRetry) setTimeout(() => void this.#connect(), this.#retryMs);
  }

  /** Gives whether it is worth connecting again. */
  async #read(): Promise<boolean> {
    const { status, headers, body } = await streamingFetch(this.url, {
      headers: { accept: 'text/event-stream', ...(this.#lastId && { 'last-event-id': this.#lastId }) },
      credentials: this.withCredentials ? 'include' : 'same-origin',
      signal: this.#closing.signal,
    });
    if (this.readyState === CLOSED || status !== 200 || !/^text\/event-stream/i.test(headers.get('content-type') ?? ''))
      return false;
    this.readyState = OPEN;
    this.#event = { type: '', data: [] };
    this.dispatchEvent(new Event('open'));
    const reader = body!.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = '', endedInReturn = false; ;) {
      const { done, value } = await reader.read();
      if (done) return true;
      // A chunk may end between the two characters of a line break.
      const lines = (rest + (endedInReturn ? value.replace(/^\n/, '') : value)).split(/\r\n|\r|\n/);
      endedInReturn = value.endsWith('\r');
      rest = lines.pop()!;
      for (const line of lines) if (this.readyState === OPEN) this.#onLine(line);
    }
  }

  #onLine(line: string): void {
    const [, field, value = ''] = /^([^:]*):? ?(.*)$/s.exec(line)!;
    if (field === 'event') this.#event.type = value;
    if (field === 'data') this.#event.data.push(value);
    if (field === 'id' && !value.includes('\0')) this.#lastId = value;
    if (field === 'retry' && /^\d+$/.test(value)) this.#retryMs = Number(value);
    if (line !== '') return;
    const { type, data } = this.#event;
    this.#event = { type: '', data: [] };
    const details = { data: data.join('\n'), lastEventId: this.#lastId, origin: new URL(this.url).origin };
    if (data.length > 0) this.dispatchEvent(new MessageEvent(type || 'message', details));
  }
}

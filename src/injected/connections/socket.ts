import { absolute, bytesOf, link, newId, tell, withHandlers } from './link';
import type { Data, Message } from './messages';

const [CONNECTING, OPEN, CLOSING, CLOSED] = [0, 1, 2, 3];
const NO_CODE = 1005;
const BROKEN = 1006;

/** A WebSocket whose other end is a route's handler. */
export class RoutedSocket extends EventTarget {
  readonly url: string;
  readonly bufferedAmount = 0;
  readonly extensions = '';
  protocol = '';
  binaryType: BinaryType = 'blob';
  readyState = CONNECTING;
  readonly #id = newId();
  readonly #protocols: string[];
  /** A blob takes time to read, and what is sent after it must wait. */
  #sent = Promise.resolve();

  constructor(url: string | URL, protocols: string | string[] = []) {
    super();
    this.url = absolute(url).replace(/^http/, 'ws');
    this.#protocols = typeof protocols === 'string' ? [protocols] : [...protocols];
    withHandlers(this, ['open', 'message', 'error', 'close']);
    link.receivers.set(this.#id, (message) => this.#receive(message));
    tell(this.#id, { type: 'socket', url: this.url, protocols: this.#protocols });
  }

  send(data: unknown): void {
    if (this.readyState === CONNECTING) throw new DOMException('Still in CONNECTING state.', 'InvalidStateError');
    if (this.readyState !== OPEN) return;
    const isBinary = data instanceof Blob || data instanceof ArrayBuffer || ArrayBuffer.isView(data);
    const read: Data | Promise<Data> = isBinary ? base64(new Blob([data as BlobPart])) : { text: String(data) };
    this.#sent = this.#sent.then(async () => tell(this.#id, { type: 'data', ...(await read) }));
  }

  close(code = NO_CODE, reason = ''): void {
    if (this.readyState >= CLOSING) return;
    this.readyState = CLOSING;
    this.#sent = this.#sent.then(() => tell(this.#id, { type: 'close', code, reason }));
  }

  #receive(message: Message): void {
    if (message.type === 'open' && this.readyState === CONNECTING) {
      this.readyState = OPEN;
      this.protocol = this.#protocols[0] ?? '';
      this.dispatchEvent(new Event('open'));
    } else if (message.type === 'data' && this.readyState === OPEN) {
      const wrap = (bytes: Uint8Array<ArrayBuffer>) => (this.binaryType === 'blob' ? new Blob([bytes]) : bytes.buffer);
      const data = 'text' in message ? message.text : wrap(bytesOf(message));
      this.dispatchEvent(new MessageEvent('message', { data, origin: new URL(this.url).origin }));
    } else if (message.type === 'close' || message.type === 'break') {
      const wasClean = message.type === 'close';
      const { code = NO_CODE, reason = '' } = wasClean ? message : { code: BROKEN };
      link.receivers.delete(this.#id);
      this.readyState = CLOSED;
      if (!wasClean) this.dispatchEvent(new Event('error'));
      this.dispatchEvent(new CloseEvent('close', { code, reason, wasClean }));
    }
  }
}

async function base64(blob: Blob): Promise<Data> {
  const bytes = new Uint8Array(await blob.arrayBuffer());
  return { bytes: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')) };
}

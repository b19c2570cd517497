import { ignore } from '../../support/errors.js';
import { bodyOf } from './exchanges.js';
import type { CdpEvent, Send } from './protocol.js';

const MOST_KEPT = 1000;

/** A target's images, fonts and style sheets. `Page.getResourceContent` would ask the server for some of them again. */
export class LoadedFiles {
  /** By URL. */
  readonly #requestIds = new Map<string, string>();

  constructor(private readonly send: Send) {}

  onEvent(event: CdpEvent): void {
    if (event.method !== 'Network.requestWillBeSent') return;
    const { type = '', request, requestId } = event.params;
    if (!/^(Image|Font|Stylesheet)$/.test(type) || !request.url.startsWith('http')) return;
    if (this.#requestIds.size >= MOST_KEPT) this.#requestIds.delete(this.#requestIds.keys().next().value!);
    this.#requestIds.set(request.url, requestId);
  }

  async read(url: string): Promise<Buffer | undefined> {
    const id = this.#requestIds.get(url.replace(/#.*/, ''));
    return id === undefined ? undefined : bodyOf(id, this.send).catch(ignore);
  }
}

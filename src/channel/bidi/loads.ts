// The page went somewhere else by itself, or turned out to be a download.
import { pageLoadStrategy } from '../../session/capabilities.js';
import { BAD_CERTIFICATE } from '../../session/certificates.js';
import { within } from '../../support/time.js';
import { LoadError, LoadTimeoutError } from '../channel.js';
import { READINESS, untilReady } from '../readiness.js';
import { ProtocolError } from '../socket.js';
import { BidiFrame } from './frame.js';
import type { BidiTab } from './tab.js';

const OVERTAKEN =
  /NS_BINDING_ABORTED|ERR_ABORTED|navigation (was )?(aborted|canceled)|ERR_HTTP_RESPONSE_CODE_FAILURE|NS_ERROR_NET_(EMPTY|ERROR)_RESPONSE/i;
// After this long, a step in the history has moved nothing that the browser tells of.
const TRAVERSAL_MS = 1000;

/** Sends one tab to another page, and waits for that to load. */
export class BidiLoads {
  /** The window and frames that have moved since the latest step in the history. */
  readonly #moved = new Set<string>();
  #historyUpdates = 0;

  constructor(private readonly tab: BidiTab) {}

  onEvent(method: string, id: string): void {
    if (/navigationStarted|Committed|fragmentNavigated|domContentLoaded/.test(method)) this.#moved.add(id);
    if (method === 'browsingContext.historyUpdated') this.#historyUpdates++;
  }

  get #readiness(): 'complete' | 'interactive' | 'none' {
    return READINESS[pageLoadStrategy(this.tab.context.channel.session)];
  }

  navigate(url: string, timeoutMs: number): Promise<void> {
    return this.#load(timeoutMs, () =>
      this.tab.context.channel.send('browsingContext.navigate', { context: this.tab.id, url, wait: this.#readiness }),
    );
  }

  traverse(delta: -1 | 0 | 1, timeoutMs: number): Promise<void> {
    if (delta === 0)
      return this.#load(timeoutMs, () =>
        this.tab.context.channel.send('browsingContext.reload', { context: this.tab.id, wait: this.#readiness }),
      );
    return this.#load(timeoutMs, async () => {
      this.#moved.clear();
      await this.tab.context.channel.send('browsingContext.traverseHistory', { context: this.tab.id, delta });
      // Firefox answers once the page is there, and Chromium at once.
      await this.tab.changed.until(() => this.#moved.size > 0, TRAVERSAL_MS);
      await this.#loaded();
      for (const id of this.#moved)
        if (id !== this.tab.id && this.tab.context.channel.tabs.has(id))
          await this.#loaded(new BidiFrame(this.tab, id));
    });
  }

  async #load(timeoutMs: number, begin: () => Promise<unknown>): Promise<void> {
    this.tab.throwIfGone();
    const updates = this.#historyUpdates;
    // Firefox takes a page's change to its own address for the end of the load.
    const confirm = () =>
      this.#historyUpdates > updates || !this.tab.context.channel.tellsHistoryUpdates ? this.#loaded() : undefined;
    const loading = begin()
      .then(confirm)
      .catch((error: Error) => {
        if (!(error instanceof ProtocolError)) throw error;
        if (OVERTAKEN.test(error.message)) return this.#loaded();
        this.tab.navigations.ended(this.tab.id);
        const network = BAD_CERTIFICATE.exec(error.message) ?? /net::ERR_\w+|NS_ERROR_\w+/.exec(error.message);
        if (network) throw new LoadError(network[0]);
        throw new Error(error.message.replace(/^no such history entry.*/s, 'there is no such page in the history'));
      });
    await within(timeoutMs, loading, () => {
      this.tab.navigations.ended(this.tab.id);
      throw new LoadTimeoutError();
    });
  }

  #loaded(frame = this.tab.mainFrame): Promise<void> {
    return untilReady(frame, this.#readiness);
  }
}

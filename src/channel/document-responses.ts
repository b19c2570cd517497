import { isRedirect } from '../support/redirect.js';
import type { ResponseData } from './network.js';

// A step back in the history may bring a kept document back, with no new response.
const MOST_KEPT = 20;

/** Which response a window's document came from. A response that is a download, or has no content, leads to none. */
export class DocumentResponses {
  readonly #byNavigation = new Map<string, ResponseData>();
  #shown = '';

  get current(): ResponseData | undefined {
    return this.#byNavigation.get(this.#shown);
  }

  /** A redirect is no document's response. Chromium's BiDi may tell of it before or after the commit and the answer. */
  received(navigation: string, response: ResponseData): void {
    if (isRedirect(response.status) && response.headers.location !== undefined) return;
    this.#byNavigation.set(navigation, response);
    const stale = [...this.#byNavigation.keys()].slice(0, -MOST_KEPT);
    for (const id of stale) if (id !== this.#shown) this.#byNavigation.delete(id);
  }

  committed(navigation: string): void {
    this.#shown = navigation;
  }
}

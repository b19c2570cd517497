import type { Signal } from '../signal.js';
import type { CdpEvent } from './protocol.js';

// A page can call off a navigation before the browser hears of it, and no event says so.
const REQUEST_MS = 500;

/** Which frames are on their way to another document. What a test asks next is about that one, not the old one. */
export class Navigations {
  readonly #pending = new Map<string, 'requested' | 'started'>();

  constructor(private readonly changed: Signal) {}

  get any(): boolean {
    return this.#pending.size > 0;
  }

  isPending(frameId: string): boolean {
    return this.#pending.has(frameId);
  }

  onEvent(event: CdpEvent): void {
    switch (event.method) {
      case 'Page.frameRequestedNavigation':
        if (event.params.disposition === 'currentTab' && !this.isPending(event.params.frameId))
          this.#pending.set(event.params.frameId, 'requested');
        return;
      case 'Page.frameStartedNavigating':
        if (!/samedocument/i.test(event.params.navigationType)) this.#pending.set(event.params.frameId, 'started');
        return;
      case 'Page.frameNavigated':
        return this.end(event.params.frame.id);
      case 'Page.navigatedWithinDocument':
        return this.#pending.get(event.params.frameId) === 'requested' ? this.end(event.params.frameId) : undefined;
      case 'Page.frameStoppedLoading':
      case 'Page.frameDetached':
      case 'Page.downloadWillBegin':
        return this.end(event.params.frameId);
    }
  }

  /** `check` throws if the wait has become pointless. */
  async arrival(frameId: string, check: () => void): Promise<void> {
    while (!(await this.changed.until(() => (check(), !this.isPending(frameId)), REQUEST_MS))) {
      if (this.#pending.get(frameId) === 'requested') this.end(frameId);
    }
  }

  end(frameId: string): void {
    if (this.#pending.delete(frameId)) this.changed.notify();
  }
}

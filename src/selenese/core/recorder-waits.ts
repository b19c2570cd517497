// Katalon Recorder, SideeX and UI.Vision record no waits, since they wait by themselves.
import { throwIfPhaseOver } from '../../browser/steps/phase.js';
import type { Tab } from '../../channel/channel.js';
import type { Exchange } from '../../channel/exchanges.js';
import { pause, realNow } from '../../support/real-time.js';
import { poll } from '../../support/time.js';
import type { PageLink } from './page-link.js';

// As in Katalon Recorder.
const QUIET_MS = 400;
const POLL_MS = 50;

export class RecorderWaits {
  /** Katalon Recorder's 10 s, unless `timeout` is changed. */
  elementMs: number;
  /** In the order they opened, with those that have closed. */
  readonly #windows: Tab[];
  readonly #ofEarlierTests = new Set<Tab>();
  #requests: Exchange[] = [];
  #mayBeChanging = true;

  constructor(private readonly link: PageLink) {
    this.elementMs = 2 * link.userContext.settings.timeout;
    this.#windows = [link.home];
    link.userContext.events.on('request', (each) => {
      if (each.kind === 'data') this.#requests = [...this.#requests.filter(isOpen), each];
    });
  }

  beginTest(): void {
    for (const tab of this.#windows.splice(1)) this.#ofEarlierTests.add(tab);
  }

  async windows(): Promise<Tab[]> {
    const tabs = await this.link.userContext.context.tabs();
    this.#windows.push(...tabs.filter((tab) => !this.#windows.includes(tab) && !this.#ofEarlierTests.has(tab)));
    return this.#windows;
  }

  /** A request that never ends, as in long polling, holds up one command and no more. */
  async beforeAction(): Promise<void> {
    await this.#forRequests();
    await this.windows();
    this.#mayBeChanging = true;
  }

  /** An action waits for its element, but a read would take the page as the last action found it. */
  async beforeRead(): Promise<void> {
    if (!this.#mayBeChanging) return;
    this.#mayBeChanging = false;
    await this.#forRequests();
    const isQuiet = async () => {
      const { value } = await this.link.call('msSinceChange', [], { needsWindow: false });
      return (value as number) >= QUIET_MS || undefined;
    };
    await poll(this.link.userContext.settings.timeout, isQuiet, POLL_MS);
  }

  /** Repeats `work` for as long as `patienceFor` gives its error. */
  async repeat<T>(work: () => Promise<T>, patienceFor: (error: unknown) => number): Promise<T> {
    for (const began = realNow(); ; await pause(POLL_MS)) {
      throwIfPhaseOver();
      try {
        return await work();
      } catch (error) {
        if (realNow() - began >= patienceFor(error)) throw error;
      }
    }
  }

  async #forRequests(): Promise<void> {
    await poll(this.elementMs, () => !this.#requests.some(isOpen) || undefined);
    this.#requests = [];
  }
}

function isOpen({ status, endedAt }: Exchange): boolean {
  return status === undefined && endedAt === undefined;
}

import { isChromium, pageLoadStrategy } from '../../session/capabilities.js';
import { BAD_CERTIFICATE } from '../../session/certificates.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { LoadError, type LoadStage, LoadTimeoutError, unlessGone } from '../channel.js';
import { READINESS, STAGES, untilReady } from '../readiness.js';
import { ProtocolError } from '../socket.js';
import { AskedNavigation, OVERTAKEN } from './asked-navigation.js';
import { BidiFrame } from './frame.js';
import type { EventParams } from './protocol.js';
import type { BidiTab } from './tab.js';

const HAS_PAGE = `/^(chrome-error|about):/.test(document.documentURI) ? '' : 'yes'`;
const READY_EVENTS: Record<string, string> = {
  'browsingContext.domContentLoaded': 'interactive',
  'browsingContext.load': 'complete',
};
// After this long, a step in the history has moved nothing that the browser tells of.
const TRAVERSAL_MS = 1000;
// A busy Firefox takes seconds. Only a page that has refused to be left never starts.
const START_MS = 5000;

/** Sends one tab to another page, and waits for that to load. */
export class BidiLoads {
  /** The window and frames that have moved since the latest load began. */
  readonly #moved = new Set<string>();
  #historyUpdates = 0;
  #asked?: AskedNavigation;
  /** How far the window's document has said that it is, since the latest load began. */
  readonly #reached = new Set<string>();

  constructor(private readonly tab: BidiTab) {}

  onEvent(method: string, id: string, params: EventParams): void {
    if (/navigationStarted|Committed|fragmentNavigated|domContentLoaded/.test(method)) this.#moved.add(id);
    const isOfOldDocument = this.#asked?.isAwaited || this.#asked?.isUnderWay;
    if (id === this.tab.id && method in READY_EVENTS && !isOfOldDocument) this.#reached.add(READY_EVENTS[method]!);
    if (method === 'browsingContext.historyUpdated') this.#historyUpdates++;
    if (id === this.tab.id) this.#asked?.onEvent(method, params);
  }

  get #readiness(): 'complete' | 'interactive' | 'none' {
    return READINESS[pageLoadStrategy(this.tab.context.channel.session)];
  }

  navigate(url: string, timeoutMs: number, until?: LoadStage): Promise<void> {
    this.#asked = new AskedNavigation(url);
    const readiness = until ? STAGES[until] : this.#readiness;
    const go = (wait: string) =>
      this.tab.context.channel.send('browsingContext.navigate', { context: this.tab.id, url, wait });
    const begin = () => (until === 'commit' ? this.#untilCommit(go('interactive'), timeoutMs) : go(readiness));
    return this.#load(timeoutMs, begin, readiness, until === 'commit');
  }

  /** A command that waits for nothing tells neither of the new document nor of a failure. */
  async #untilCommit(navigation: Promise<unknown>, timeoutMs: number): Promise<unknown> {
    const asked = this.#asked!;
    let isOver = false;
    void navigation.catch(ignore).then(() => {
      isOver = true;
      this.tab.changed.notify();
    });
    await this.tab.changed.until(() => isOver || asked.hasCommitted, timeoutMs);
    const hasPage =
      !isOver && asked.hasCommitted && (await this.tab.mainFrame.run(HAS_PAGE, 'isolated').catch(unlessGone));
    return hasPage || navigation;
  }

  traverse(delta: -1 | 0 | 1, timeoutMs: number): Promise<void> {
    this.#asked = delta === 0 ? new AskedNavigation() : undefined;
    if (delta === 0)
      return this.#load(timeoutMs, () =>
        this.tab.context.channel.send('browsingContext.reload', { context: this.tab.id, wait: this.#readiness }),
      );
    return this.#load(timeoutMs, async () => {
      await this.tab.context.channel.send('browsingContext.traverseHistory', { context: this.tab.id, delta });
      // Firefox answers once the page is there, and Chromium at once.
      await this.tab.changed.until(() => this.#moved.size > 0, TRAVERSAL_MS);
      await this.#loaded();
      this.#reached.add(this.#readiness);
      for (const id of this.#moved)
        if (id !== this.tab.id && this.tab.context.channel.tabs.has(id))
          await this.#loaded(new BidiFrame(this.tab, id));
    });
  }

  async #load(
    timeoutMs: number,
    begin: () => Promise<unknown>,
    readiness = this.#readiness,
    awaitsCommit = false,
  ): Promise<void> {
    this.tab.throwIfGone();
    const isFirefox = !isChromium(this.tab.context.channel.session.settings);
    const updates = this.#historyUpdates;
    const loaded = () => untilReady(this.tab.mainFrame, readiness);
    // Firefox takes a page's change to its own address for the end of the load, even before the navigation has begun.
    // It may tell of that change late, and an older one never does.
    const confirm = async () => {
      const isInDoubt = isFirefox && (readiness === 'none' ? awaitsCommit : !this.#reached.has(readiness));
      if (isInDoubt) {
        const { changed, id } = this.tab;
        const patienceMs = this.#asked?.isAwaited ? START_MS : TRAVERSAL_MS;
        await changed.until(() => this.#asked?.hasStarted ?? this.#moved.has(id), patienceMs);
        await changed.until(() => !this.#asked?.isUnderWay, timeoutMs);
      }
      if (isFirefox) this.#throwIfFailed();
      if (isInDoubt || this.#historyUpdates > updates) await loaded();
    };
    this.#moved.clear();
    this.#reached.clear();
    const loading = begin()
      .then(confirm)
      .catch(async (error: Error) => {
        if (!(error instanceof ProtocolError)) throw error;
        if (OVERTAKEN.test(error.message)) return loaded().then(() => this.#throwIfFailed());
        if (isFirefox && (await this.#hasArrived())) return loaded();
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

  /** Firefox fails the command also when it is only a frame that cannot be loaded. */
  async #hasArrived(): Promise<boolean> {
    if (!this.#asked?.hasCommitted || this.#asked.failure) return false;
    return Boolean(await this.tab.mainFrame.run(HAS_PAGE, 'isolated').catch(unlessGone));
  }

  #throwIfFailed(): void {
    const failure = this.#asked?.failure;
    if (failure) throw new LoadError(failure);
  }

  #loaded(frame = this.tab.mainFrame): Promise<void> {
    return untilReady(frame, this.#readiness);
  }
}

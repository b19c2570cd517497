import type { Protocol } from 'devtools-protocol';
import type { pageLoadStrategy } from '../../session/capabilities.js';
import type { Signal } from '../signal.js';
import type { CdpEvent } from './protocol.js';

const MOST_LOADERS = 20;

/** How far the documents of one tab have loaded, and what a step in the history has set off. */
export class CdpLoads {
  /** How many documents the top frame has had. */
  documents = 0;
  hasDownloaded = false;
  /** The top document stopped loading with no event of its own, which a late word from the last one can feign. */
  isInDoubt = false;
  /** Frames whose new document has not loaded as far as the page load strategy asks. */
  readonly #loading = new Set<string>();
  #hasSetOut = false;
  #loaders: string[] = [];
  /** The frames that the latest step in the history moves, and whether each is there. */
  readonly #traversed = new Map<string, { isSameDocument: boolean; hasArrived: boolean }>();

  constructor(
    private readonly topFrame: string,
    private readonly strategy: ReturnType<typeof pageLoadStrategy>,
    private readonly changed: Signal,
  ) {}

  get isLoaded(): boolean {
    return !this.#loading.has(this.topFrame);
  }

  hasCommitted(loaderId: string): boolean {
    return this.#loaders.includes(loaderId);
  }

  /** Call it before the step. Gives the test for the step being over. */
  watchTraversal(): () => boolean {
    this.#traversed.clear();
    const isThere = ([frameId, { hasArrived }]: [string, { hasArrived: boolean }]) =>
      hasArrived && !this.#loading.has(frameId);
    return () => this.#traversed.size > 0 && [...this.#traversed].every(isThere);
  }

  /** For a frame that has gone, or gone to another process. */
  forget(frameId: string): void {
    this.#loading.delete(frameId);
  }

  onEvent(event: CdpEvent, isTopProcess: boolean): void {
    switch (event.method) {
      case 'Page.frameStartedNavigating': {
        const { frameId, navigationType } = event.params;
        if (frameId === this.topFrame) this.#hasSetOut = true;
        const isSameDocument = navigationType === 'historySameDocument';
        if (/^(history|restore)/.test(navigationType))
          this.#traversed.set(frameId, { isSameDocument, hasArrived: false });
        break;
      }
      case 'Page.frameNavigated':
        this.#onDocument(event.params);
        break;
      case 'Page.navigatedWithinDocument':
        // A page may be changing its own address all the while.
        if (event.params.navigationType !== 'historyApi') this.#arrive(event.params.frameId, true);
        break;
      case 'Page.domContentEventFired':
      case 'Page.loadEventFired':
        if (isTopProcess && (this.strategy === 'eager' || event.method === 'Page.loadEventFired'))
          this.forget(this.topFrame);
        break;
      case 'Page.frameStoppedLoading':
        this.isInDoubt ||= event.params.frameId === this.topFrame && !this.isLoaded;
        this.forget(event.params.frameId);
        // No event tells of a download that nobody has asked for.
        this.hasDownloaded ||= event.params.frameId === this.topFrame && this.#hasSetOut && this.documents === 0;
        break;
      default:
        return;
    }
    this.changed.notify();
  }

  #onDocument({ frame, type }: Protocol.Page.FrameNavigatedEvent): void {
    const isTop = frame.id === this.topFrame;
    const isWaitedFor = this.strategy === 'normal' || (this.strategy === 'eager' && isTop);
    if (isTop) {
      this.documents++;
      this.isInDoubt = false;
      this.#loaders = [frame.loaderId, ...this.#loaders.slice(0, MOST_LOADERS)];
      this.#loading.clear();
    }
    if (isWaitedFor && type !== 'BackForwardCacheRestore') this.#loading.add(frame.id);
    for (const isSameDocument of [true, false]) this.#arrive(frame.id, isSameDocument);
  }

  #arrive(frameId: string, isSameDocument: boolean): void {
    const step = this.#traversed.get(frameId);
    if (step?.isSameDocument === isSameDocument) step.hasArrived = true;
  }
}

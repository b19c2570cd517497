import type { Target } from '../../browser/context/target.js';
import { pointerIn, type PointerPlace } from '../../browser/input/send.js';
import { currentCaller } from '../../browser/steps/phase.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import { DocumentGoneError, type Tab } from '../../channel/channel.js';
import type { Moment, StepViews, Trace } from '../../report/pages/trace-page.js';
import { ignore } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { poll, within } from '../../support/time.js';
import { copyPage } from './copy-page.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';

// A page that is stuck or between documents gives none, and the test must go on.
const PICTURE_MS = 1500;
const SNAPSHOT_MS = 3000;
// The picture after one step serves as the one before the next, if nothing came between.
const FRESH_MS = 15;
// After a step that has left the page, the next one gets this long to be parsed.
const ARRIVAL_MS = 1500;
const MOST_TAKES = 3;
const POINTER_STEP = /^(click|double-click|right-click|hover|tap)\b/;
// It differs if the page has changed in a way that a picture is likely to show.
const FINGERPRINT = `(({ readyState, URL, documentElement: root }) => readyState === 'loading' ? '' : [URL, root?.textContent.length, root?.getElementsByTagName('*').length].join())(document)`;
const MOST_BYTES = 40 * 2 ** 20;

/** The pictures and snapshots of one attempt's steps. Past the limit the oldest pictures go, being the furthest from a failure. */
export class Pictures implements AttemptListener {
  /** By the index of the step. */
  readonly #views: StepViews[] = [];
  readonly #kept: Uint8Array[] = [];
  readonly #withTarget = new Set<number | undefined>();
  #bytes = 0;
  #spentMs = 0;
  #latest?: { tab: Tab; image: Promise<Buffer | undefined>; takenAt: number };

  constructor(private readonly recorder: AttemptRecorder) {}

  stepBegun(start: StepStart, step: OpenStep, index: number | undefined): OpenStep {
    const { host } = this.recorder;
    if (index === undefined || !this.recorder.takesPictures) return step;
    const spentBefore = this.#spentMs;
    const pointerBefore = start.target && pointerIn(start.target.tab);
    const end: OpenStep['end'] = (title, hasFailed) => {
      if (!hasFailed && start.target && POINTER_STEP.test(title)) this.#notePoint(index, start.target, pointerBefore);
      if (this.#spentMs > spentBefore) this.recorder.steps[index]!.tracingMs = this.#spentMs - spentBefore;
      step.end(title, hasFailed);
    };
    if (start.runsUserCode || start.isUrgent) return { ...step, end };
    const phase = currentCaller()?.phase;
    const take = async (moment: Moment, known = start.target) => {
      const target = known ?? host.lastTarget();
      if (!target || phase?.isOver || target.userContext.isOver) return;
      await this.#timed(this.#take(index, moment, known ?? { ...target, frames: [], query: [] }));
    };
    // A pointer's step may first scroll, so the page before it is taken when its element is ready.
    const isPointer = POINTER_STEP.test(start.title) && start.target !== undefined;
    const ready = async () => {
      if (!this.#withTarget.has(this.#views[index]?.before?.page)) await take('before');
    };
    return {
      ...step,
      end,
      ready,
      before: isPointer ? undefined : () => take('before'),
      after: (target) => take('after', target),
    };
  }

  traced(): Partial<Trace> {
    return { views: this.#views };
  }

  async #timed(work: Promise<void>): Promise<void> {
    const began = realNow();
    await work;
    this.#spentMs += realNow() - began;
  }

  #notePoint(index: number, { tab, frames }: Target, before: PointerPlace | undefined): void {
    const place = pointerIn(tab);
    // In a frame that takes its own input, the place is not in the window's coordinates.
    if (place === before || (tab.takesInputByFrame && frames.length > 0) || !(place.x || place.y)) return;
    (this.#views[index] ??= {}).point = { x: place.x, y: place.y };
  }

  /** Takes both again if the page has changed meanwhile, so that the picture does not contradict the snapshot. */
  async #take(index: number, moment: Moment, target: Target): Promise<void> {
    const { tab, userContext } = target;
    const look = () =>
      within(PICTURE_MS, tab.mainFrame.run(FINGERPRINT, userContext.engine.defaultWorld).catch(whenGone), () => null);
    const view = ((this.#views[index] ??= {})[moment] ??= {});
    const parsed = () => look().then((print) => (print === '' ? undefined : print));
    let seen = await poll(ARRIVAL_MS, parsed);
    for (let take = 1; take <= MOST_TAKES; take++) {
      const picture = this.#picture(take === 1 ? moment : 'after', tab);
      [view.image, view.page] = await Promise.all([picture, this.#snapshot(target)]);
      const now = seen && (await look());
      if (now === seen || now === null) return;
      seen = now || (await poll(ARRIVAL_MS, parsed));
    }
  }

  async #snapshot({ userContext, tab, frames, query }: Target): Promise<number | undefined> {
    if (this.recorder.snapshots.isFull) return undefined;
    const copying = copyPage(userContext.engine, tab.mainFrame, [...frames, query], (url) =>
      this.recorder.snapshots.has(url),
    );
    const copy = await within(SNAPSHOT_MS, copying, ignore);
    const page = copy && this.recorder.snapshots.add(copy);
    if (copy?.hasTarget) this.#withTarget.add(page);
    return page;
  }

  async #picture(moment: Moment, tab: Tab): Promise<Uint8Array | undefined> {
    const last = this.#latest;
    const isFresh = moment === 'before' && last?.tab === tab && realNow() - last.takenAt <= FRESH_MS;
    const shot = (this.#latest = isFresh ? last : { tab, image: this.#shoot(tab), takenAt: Infinity });
    const image = await shot.image;
    shot.takenAt = Math.min(shot.takenAt, realNow());
    if (image) this.recorder.pictured(image);
    return image && this.#keep(image);
  }

  #shoot(tab: Tab): Promise<Buffer | undefined> {
    return within(PICTURE_MS, tab.screenshot({ of: 'viewport' }).catch(ignore), ignore);
  }

  #keep(image: Buffer): Uint8Array {
    const same = this.#kept.findLast((each) => image.equals(each));
    if (same) return same;
    this.#kept.push(image);
    for (this.#bytes += image.length; this.#bytes > MOST_BYTES;) {
      const oldest = this.#kept.shift()!;
      this.#bytes -= oldest.length;
      for (const { before, after } of Object.values(this.#views))
        for (const view of [before, after]) if (view?.image === oldest) delete view.image;
    }
    return image;
  }
}

/** A document that has gone will be followed by another, which a closed window will not. */
function whenGone(error: unknown): '' | null {
  return error instanceof DocumentGoneError ? '' : null;
}

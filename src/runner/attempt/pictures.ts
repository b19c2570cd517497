import type { Target } from '../../browser/context/target.js';
import { currentCaller } from '../../browser/steps/phase.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import type { Tab } from '../../channel/channel.js';
import type { Moment, StepViews, Trace } from '../../report/pages/trace-page.js';
import { ignore } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { within } from '../../support/time.js';
import { copyPage } from './copy-page.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';

// A page that is stuck or between documents gives none, and the test must go on.
const PICTURE_MS = 1500;
const SNAPSHOT_MS = 3000;
// The picture after one step serves as the one before the next, if nothing came between.
const FRESH_MS = 15;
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
    if (index === undefined || !host.isTraced()) return step;
    const spentBefore = this.#spentMs;
    const end: OpenStep['end'] = (title, hasFailed) => {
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
    const ready = () => this.#timed(this.#findTarget(index, start.target!));
    return { ...step, end, ready, before: () => take('before'), after: (target) => take('after', target) };
  }

  traced(): Partial<Trace> {
    return { views: this.#views };
  }

  async #timed(work: Promise<void>): Promise<void> {
    const began = realNow();
    await work;
    this.#spentMs += realNow() - began;
  }

  async #take(index: number, moment: Moment, target: Target): Promise<void> {
    const view = ((this.#views[index] ??= {})[moment] ??= {});
    [view.image, view.page] = await Promise.all([this.#picture(moment, target.tab), this.#snapshot(target)]);
  }

  /** If the step had to wait for its element, the page before it is taken again, now that the element is there. */
  async #findTarget(index: number, target: Target): Promise<void> {
    const view = this.#views[index]?.before;
    if (view && !this.#withTarget.has(view.page)) view.page = (await this.#snapshot(target)) ?? view.page;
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
      for (const step of Object.values(this.#views))
        for (const view of Object.values(step)) if (view.image === oldest) delete view.image;
    }
    return image;
  }
}

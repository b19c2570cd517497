import type { Target } from '../../browser/context/target.js';
import type { Tab } from '../../channel/channel.js';
import type { Moment, StepViews } from '../../report/pages/trace-page.js';
import { ignore } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { within } from '../../support/time.js';
import { copyPage } from './copy-page.js';
import { SnapshotStore } from './snapshot-store.js';

// A page that is stuck or between documents gives none, and the test must go on.
const PICTURE_MS = 1500;
const SNAPSHOT_MS = 3000;
// The picture after one step serves as the one before the next, if nothing came between.
const FRESH_MS = 15;
const MOST_BYTES = 40 * 2 ** 20;

/** The pictures and snapshots of one attempt's steps. Past the limit the oldest pictures go, being the furthest from a failure. */
export class Pictures {
  /** By the index of the step. */
  readonly steps: StepViews[] = [];
  readonly snapshots = new SnapshotStore();
  readonly #kept: Uint8Array[] = [];
  readonly #withTarget = new Set<number | undefined>();
  #bytes = 0;
  #latest?: { tab: Tab; image: Promise<Buffer | undefined>; takenAt: number };

  async take(index: number, moment: Moment, target: Target): Promise<void> {
    const view = ((this.steps[index] ??= {})[moment] ??= {});
    [view.image, view.page] = await Promise.all([this.#picture(moment, target.tab), this.#snapshot(target)]);
  }

  /** If the step had to wait for its element, the page before it is taken again, now that the element is there. */
  async findTarget(index: number, target: Target): Promise<void> {
    const view = this.steps[index]?.before;
    if (view && !this.#withTarget.has(view.page)) view.page = (await this.#snapshot(target)) ?? view.page;
  }

  async #snapshot({ userContext, tab, frames, query }: Target): Promise<number | undefined> {
    if (this.snapshots.isFull) return undefined;
    const copying = copyPage(userContext.engine, tab.mainFrame, [...frames, query], (url) => this.snapshots.has(url));
    const copy = await within(SNAPSHOT_MS, copying, ignore);
    const page = copy && this.snapshots.add(copy);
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
      for (const step of Object.values(this.steps))
        for (const view of Object.values(step)) if (view.image === oldest) delete view.image;
    }
    return image;
  }
}

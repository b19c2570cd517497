import type { Tab } from '../../channel/channel.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';

// A page that is stuck or between documents gives none, and the test must go on.
const PICTURE_MS = 1500;
// The picture after one step serves as the one before the next, if nothing came between.
const FRESH_MS = 15;
const MOST_BYTES = 40 * 2 ** 20;

export interface StepPictures {
  before?: Uint8Array;
  after?: Uint8Array;
}

/** The pictures of one attempt's trace. Past the limit the oldest go, being the furthest from a failure. */
export class Pictures {
  /** By the index of the step. */
  readonly steps: StepPictures[] = [];
  readonly #kept: Uint8Array[] = [];
  #bytes = 0;
  #latest?: { tab: Tab; image: Promise<Buffer | undefined>; takenAt: number };

  async take(index: number, moment: keyof StepPictures, tab: Tab): Promise<void> {
    const last = this.#latest;
    const isFresh = moment === 'before' && last?.tab === tab && Date.now() - last.takenAt <= FRESH_MS;
    const shot = (this.#latest = isFresh ? last : { tab, image: this.#shoot(tab), takenAt: Infinity });
    const image = await shot.image;
    shot.takenAt = Math.min(shot.takenAt, Date.now());
    if (image) (this.steps[index] ??= {})[moment] = this.#keep(image);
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
        for (const moment of ['before', 'after'] as const) if (step[moment] === oldest) delete step[moment];
    }
    return image;
  }
}

import type { Target } from '../../browser/context/target.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import { ignore } from '../../support/errors.js';
import { clearInterval, realNow, setInterval } from '../../support/real-time.js';
import type { AttemptListener } from './listener.js';
import { uiLink } from './ui-link.js';

const REFRESH_MS = 400;

/** Sends the UI the steps' pictures, and takes further ones while the test waits or has stopped. */
export class LiveView implements AttemptListener {
  #timer?: NodeJS.Timeout;
  #shown?: Buffer;
  #takenAt = 0;
  /** Two screenshots at once may spoil each other. */
  #screenshotsUnderWay = 0;

  constructor(private readonly lastTarget: () => Target | undefined) {}

  beforeUse(): Promise<void> {
    this.#timer ??= setInterval(() => void this.#refresh(), REFRESH_MS / 2).unref();
    return Promise.resolve();
  }

  stepBegun({ title }: StepStart, step: OpenStep): OpenStep {
    if (!/screenshot/i.test(title)) return step;
    this.#screenshotsUnderWay++;
    const end: OpenStep['end'] = (...outcome) => {
      this.#screenshotsUnderWay--;
      step.end(...outcome);
    };
    return { ...step, end };
  }

  pictured(image: Buffer): void {
    this.#takenAt = realNow();
    if (!this.#timer || this.#shown?.equals(image)) return;
    this.#shown = image;
    uiLink.send({ type: 'picture', png: image.toString('base64') });
  }

  afterUse(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    return Promise.resolve();
  }

  async #refresh(): Promise<void> {
    const tab = this.lastTarget()?.tab;
    if (!tab || this.#screenshotsUnderWay > 0 || realNow() - this.#takenAt < REFRESH_MS) return;
    this.#screenshotsUnderWay++;
    const image = await tab.screenshot({ of: 'viewport' }).catch(ignore);
    this.#screenshotsUnderWay--;
    if (image) this.pictured(image);
  }
}

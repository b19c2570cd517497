// One video of an attempt, which shows whichever window the test is using.
import type { UserContext } from '../../browser/context/user-context.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import type { Recording, Tab } from '../../channel/channel.js';
import { ProtocolError } from '../../channel/socket.js';
import { isAction } from '../../report/changes/step-kinds.js';
import type { Attempt } from '../../report/model.js';
import { ignore, messageOf } from '../../support/errors.js';
import { type Clip, joinClips } from '../../support/mp4.js';
import { realNow } from '../../support/real-time.js';
import { within } from '../../support/time.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';

// The browser encodes in software, on the cores that the tests need. docs/performance.md has the cost.
// Below four, Chromium drops the first two seconds of a recording.
const FRAMES_PER_SECOND = 4;
const START_MS = 3000;
const STOP_MS = 15_000;
const MOST_BYTES = 200 * 2 ** 20;
const CANNOT_RECORD =
  'This browser cannot record video, which takes a recent Chrome or Edge on the cdp channel. Its traces play the pictures of the steps instead.';

export class Video implements AttemptListener {
  /** The browser cannot record, so the trace is to have each step's picture. */
  needsPictures = false;
  #current?: { tab: Tab; recording: Recording; startedAt: number };
  #firstTab?: Tab;
  /** Their times are as `realNow()`. */
  readonly #clips: Clip[] = [];
  /** Steps may run side by side, and a window has one recording at a time. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly recorder: AttemptRecorder) {}

  get #isOn(): boolean {
    const { host } = this.recorder;
    return host.settings.video !== 'off' && (host.settings.video !== 'retry' || host.isRetry());
  }

  isKept(status: Attempt['status']): boolean {
    return this.#isOn && (status !== 'passed' || this.recorder.host.settings.video !== 'failures');
  }

  async beforeUse(_: UserContext, tab: () => Promise<Tab>): Promise<void> {
    if (this.#isOn) await this.#follow(await tab(), { cuts: false });
  }

  stepBegun(start: StepStart, step: OpenStep): OpenStep {
    const tab = start.target?.tab;
    if (!tab || !this.#isOn || start.runsUserCode || start.isUrgent) return step;
    // An action may close a pop-up, and with it goes all that has not been read of its recording.
    const before = () =>
      this.#follow(tab, { cuts: tab !== this.#firstTab && isAction(start) }).then(() => step.before?.());
    return { ...step, before };
  }

  async afterUse({ mayFail }: { mayFail: boolean }): Promise<void> {
    await (this.#turn = this.#turn.then(() => this.#stop(this.isKept(mayFail ? 'failed' : 'passed'))));
  }

  finishing(attempt: Attempt): void {
    const [first] = this.#clips;
    if (!first || !this.isKept(attempt.status)) return;
    try {
      const zero = first.startMs;
      const video = joinClips(
        this.#clips.map(({ data, startMs, endMs }) => ({ data, startMs: startMs - zero, endMs: endMs - zero })),
      );
      if (!video) return;
      attempt.videoStartMs = zero - this.recorder.began;
      this.recorder.attachKind('video', video);
    } catch (error) {
      this.recorder.warn(`A video could not be made: ${messageOf(error)}`);
    }
  }

  #follow(tab: Tab, { cuts }: { cuts: boolean }): Promise<unknown> {
    this.#firstTab ??= tab;
    const change = async () => {
      if (this.#current?.tab === tab && !cuts) return;
      await this.#stop(true);
      if (this.#clips.reduce((sum, { data }) => sum + data.length, 0) > MOST_BYTES) return;
      const startedAt = realNow();
      const isUnknown = (error: unknown) => error instanceof ProtocolError && /wasn't found/.test(error.message);
      const starting = tab.record?.(FRAMES_PER_SECOND).catch((error) => (isUnknown(error) ? null : undefined));
      const recording = starting ? await within(START_MS, starting, ignore) : null;
      if (recording) this.#current = { tab, recording, startedAt };
      if (recording !== null || this.needsPictures) return;
      this.needsPictures = true;
      this.recorder.host.emit({ type: 'warning', text: CANNOT_RECORD });
    };
    return (this.#turn = this.#turn.then(change));
  }

  async #stop(isWanted: boolean): Promise<void> {
    if (!this.#current) return;
    const { recording, startedAt } = this.#current;
    this.#current = undefined;
    const endMs = realNow();
    const data = await within(STOP_MS, recording.stop({ isWanted }).catch(ignore), ignore);
    if (data?.length) this.#clips.push({ data, startMs: startedAt, endMs });
  }
}

// Comes between the end of a test or hook and Mocha's next move, which may be a hook that quits the browser.
import type Mocha from 'mocha';
import { outsidePhases, Phase, runInPhase } from '../browser/steps/phase.js';
import { definitions } from '../runner/collect/interface.js';
import { messageOf } from '../support/errors.js';
import { setImmediate } from '../support/real-time.js';
import type { TestRecorder } from './test-recorder.js';
import type { Drivers } from './webdriver/drivers.js';

// Mocha keeps the time.
const NO_LIMIT_MS = 2 ** 31 - 1;

export function superviseRunnables(
  mocha: typeof Mocha,
  recorder: TestRecorder,
  drivers: Drivers,
  waitMs: number,
): void {
  const { run } = mocha.Runnable.prototype;
  mocha.Runnable.prototype.run = function (this: Mocha.Runnable, done) {
    if (definitions.has(this)) return run.call(this, done);
    // For the commands of a `browserOf(driver)`.
    const phase = new Phase({
      name: `"${this.title}"`,
      limitMs: NO_LIMIT_MS,
      waitMs,
      isClassSetUp: false,
      beginStep: (start) => recorder.beginStep(start),
      onLateError: (error) => recorder.log('warn', 'test', messageOf(error)),
    });
    phase.timeLimit.cancel();
    drivers.beginRunnable(this);

    const finish = async (thrown: unknown) => {
      let error = thrown ?? (this.pending ? undefined : phase.forgottenAwait());
      if (phase.unfinished.size > 0) await phase.end();
      error ??= await drivers.checkPages();
      if (error) recorder.keepEvidence(this, await drivers.collectEvidence());
      // What a beforeEach hook changes is for its test.
      const leadsToTest = !error && !this.pending && this.title.startsWith('"before each" hook');
      const leftover = leadsToTest ? undefined : await drivers.undoChanges();
      error ??= leftover;
      drivers.endRunnable();
      return error;
    };
    runInPhase(phase, () =>
      run.call(this, (thrown?: unknown) =>
        outsidePhases(() => {
          // Without a browser there is nothing to add, and Mocha's timing stays just as it is.
          if (!drivers.isInUse) return done(thrown);
          void finish(thrown)
            .catch(() => thrown)
            .then((error) => setImmediate(done, error));
        }),
      ),
    );
  };
}

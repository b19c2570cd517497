// Comes between the end of a test or hook and Mocha's next move, which may be a hook that quits the browser.
import type Mocha from 'mocha';
import { shieldInputOutput } from '../browser/steps/fake-ticks.js';
import { isUsersCode, outsidePhases, Phase, runInPhase } from '../browser/steps/phase.js';
import { definitions } from '../runner/collect/interface.js';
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
      beginStep: (start) => recorder.current.beginStep(start),
      warn: (text, site) => recorder.current.warn(text, site),
      onLateError: (error) => recorder.failLate(this, error),
    });
    phase.timeLimit.cancel();
    drivers.beginRunnable(this);

    const finish = async (thrown: unknown) => {
      let error: unknown = thrown ?? (this.pending ? undefined : phase.forgottenAwait());
      // An error of Selenaut's own fails a test that would have passed, and never takes the place of a failure.
      const attempt = async (work: () => Promise<Error | void>) => {
        const found: unknown = await work().catch((own: unknown) => own);
        error ??= found;
      };
      if (phase.unfinished.size > 0) await phase.end({ hasFailed: Boolean(error) });
      if (!error) await attempt(() => drivers.checkPages());
      if (error) await attempt(() => recorder.recordFailedPage(this));
      // What a beforeEach hook changes is for its test.
      const leadsToTest = !error && !this.pending && this.title.startsWith('"before each" hook');
      const mayFail = Boolean(error) || recorder.current.errors.length > 0 || this.title.startsWith('"before');
      await attempt(() => recorder.current.afterUse({ mayFail }));
      if (!leadsToTest) await attempt(() => drivers.undoChanges());
      drivers.endRunnable();
      return error;
    };
    runInPhase(phase, () =>
      run.call(this, (thrown?: unknown) =>
        outsidePhases(() => {
          // Without a browser there is nothing to add, and Mocha's timing stays just as it is.
          if (!drivers.isInUse) {
            drivers.endRunnable();
            return done(thrown);
          }
          shieldInputOutput(isUsersCode);
          void finish(thrown).then((error) => setImmediate(done, error));
        }),
      ),
    );
  };
}

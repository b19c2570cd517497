// Loaded into each of Mocha's processes, ahead of the suite's own --require files.
import type Mocha from 'mocha';
import { currentCaller } from '../browser/steps/phase.js';
import { browserFor } from '../config/lookup.js';
import { addSecret } from '../log/secrets.js';
import { redactOutput } from '../runner/execute/output.js';
import { isMochaWorker, isParallel, runningMocha, watchPassOnFailure } from '../runner/project-mocha.js';
import { ignore, messageOf } from '../support/errors.js';
import { exitSoon } from '../support/exit-code.js';
import { relativePath } from '../support/stack.js';
import { succeedsWithin } from '../support/time.js';
import { ClassSpecs } from './class-specs.js';
import { Outbox } from './mailbox.js';
import { superviseRunnables } from './runnables.js';
import { keepShard } from './shard.js';
import { TestRecorder } from './test-recorder.js';
import { Trial } from './trial.js';
import { Drivers } from './webdriver/drivers.js';
import { interceptSelenium } from './webdriver/intercept.js';

// A frozen browser never answers `quit`. The main process then ends what is left.
const QUIT_MS = 10_000;

const { handoff, send } = new Outbox();
const { plan } = handoff;
const [{ settings }] = plan.variants;
handoff.secrets.forEach(addSecret);
const mocha = runningMocha();
const isWorker = isMochaWorker();
const passesOnFailure = watchPassOnFailure(mocha);
send({ type: 'loading' });

const trial = handoff.trial && new Trial(handoff.trial, settings.debug.stress ?? {});
const recorder: TestRecorder = new TestRecorder(handoff, send, { pages: () => drivers, listener: trial });
const drivers = new Drivers(handoff, recorder, send);
const classSpecs = new ClassSpecs(mocha, plan, recorder);

// Only what tests print: a password such as "pass" would mangle a reporter's JSON.
redactOutput(() => currentCaller() !== undefined);
interceptSelenium({
  lend: (request) => drivers.lease(request),
  isMovedToGrid: handoff.moved !== undefined && browserFor(settings, settings.browser).grid !== undefined,
});
superviseRunnables(mocha, recorder, drivers, settings.timeout);

const runTests = mocha.Runner.prototype.run;
mocha.Runner.prototype.run = function (this: Mocha.Runner, ...args) {
  recorder.follow(this);
  trial?.follow(this, recorder);
  return runTests.apply(this, args);
};

const run = mocha.prototype.run;
mocha.prototype.run = function (this: Mocha, done) {
  if (!isWorker) {
    send({
      type: 'loaded',
      files: this.files.map((file) => relativePath(plan.root, file)),
      isParallel: isParallel(this),
      isDryRun: this.options.dryRun === true,
      passesOnFailure: passesOnFailure(),
    });
    if (plan.shard) keepShard(this, plan.shard);
  }
  // This comes after the suite's global teardown.
  const runner = run.call(this, (failures) => void close().then(() => done?.(failures)));
  return isWorker ? runner : runner.once('end', () => send({ type: 'testsEnded' }));
};

async function close(): Promise<void> {
  // A worker runs file after file, and a driver may serve them all.
  const quitting = (isWorker ? drivers.endIdle() : drivers.endAll()).catch(ignore);
  const [hasQuit] = await Promise.all([
    succeedsWithin(QUIT_MS, quitting),
    classSpecs.stop().catch((error: unknown) => send({ type: 'problem', text: messageOf(error) })),
  ]);
  if (isWorker) return;
  send({ type: 'mochaEnded' });
  if (!hasQuit) exitSoon();
}

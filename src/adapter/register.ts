// Loaded into each of Mocha's processes, ahead of the suite's own --require files.
import type Mocha from 'mocha';
import { currentCaller } from '../browser/steps/phase.js';
import { addSecret } from '../log/secrets.js';
import { redactOutput } from '../runner/execute/output.js';
import { runningMocha } from '../runner/project-mocha.js';
import { messageOf } from '../support/errors.js';
import { relativePath } from '../support/stack.js';
import { ClassSpecs } from './class-specs.js';
import { FOLDER_VARIABLE, Journal, readHandoff } from './handoff.js';
import { superviseRunnables } from './runnables.js';
import { keepShard } from './shard.js';
import { TestRecorder } from './test-recorder.js';
import { Trial } from './trial.js';
import { Drivers } from './webdriver/drivers.js';
import { interceptSelenium } from './webdriver/intercept.js';

const folder = process.env[FOLDER_VARIABLE]!;
const handoff = readHandoff(folder);
handoff.secrets.forEach(addSecret);
const journal = new Journal(folder);
const mocha = runningMocha();
const isWorker = process.env.MOCHA_WORKER_ID !== undefined && /worker\.c?js$/.test(process.argv[1] ?? '');

const recorder = new TestRecorder(handoff.plan, journal, isWorker);
const trial = handoff.trial && new Trial(handoff.trial, handoff.plan.variants[0].settings.debug.stress ?? {});
const drivers = new Drivers(handoff, recorder, journal, trial);
const classSpecs = new ClassSpecs(mocha, handoff.plan, recorder);

// Only what tests print: a password such as "pass" would mangle a reporter's JSON.
redactOutput(() => currentCaller() !== undefined);
interceptSelenium((request) => drivers.lease(request));
superviseRunnables(mocha, recorder, drivers, handoff.plan.variants[0].settings.timeout);

const runTests = mocha.Runner.prototype.run;
mocha.Runner.prototype.run = function (this: Mocha.Runner, ...args) {
  recorder.follow(this);
  trial?.follow(this, recorder);
  return runTests.apply(this, args);
};

const run = mocha.prototype.run;
mocha.prototype.run = function (this: Mocha, done) {
  if (!isWorker) {
    journal.write({ type: 'files', files: this.files.map((file) => relativePath(handoff.plan.root, file)) });
    if (handoff.plan.shard) keepShard(this, handoff.plan.shard);
  }
  // This comes after the suite's global teardown. A worker runs file after file, and a driver may serve them all.
  return run.call(this, (failures) => {
    const closing = [classSpecs.stop(), isWorker ? drivers.endIdle() : drivers.endAll()];
    void Promise.allSettled(closing).then(([classes]) => {
      if (classes?.status === 'rejected') console.error(messageOf(classes.reason));
      done?.(failures || Number(classes?.status === 'rejected'));
    });
  });
};

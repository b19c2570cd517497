// For Mocha's own command line: { "require": "selenaut/mocha", "ui": "selenaut" }.
/// <reference types="mocha" preserve="true" />
import path from 'node:path';
import type MochaTypes from 'mocha';
import { currentCaller } from './browser/steps/phase.js';
import { enableImport, enableRequire } from './extensions/modules.js';
import { selenautInterface } from './runner/collect/interface.js';
import { loadSpec } from './runner/collect/load-spec.js';
import { redactOutput } from './runner/execute/output.js';
import { PlainMocha, withoutStack } from './runner/plain-mocha.js';
import { isMochaWorker, runningMocha, watchPassOnFailure } from './runner/project-mocha.js';
import type { TestContext } from './runner/test-context.js';
import { holdExitCode } from './support/exit-code.js';

declare module 'mocha' {
  // Types `this.browser` and the rest inside it(…) and its hooks.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Context extends TestContext {}
}

const ENDED_EARLY = { code: 2, reason: 'Mocha ended before it had run every test.' };

const Mocha = runningMocha();
const passesOnFailure = watchPassOnFailure(Mocha);
const executor = new PlainMocha();
let options: MochaTypes.MochaOptions = {};

// Only what tests print: a password such as "pass" would mangle a reporter's JSON.
redactOutput(() => currentCaller() !== undefined);
enableRequire();
// For the files that Mocha loads by itself, as with --require.
enableImport();
(Mocha.interfaces as Record<string, unknown>).selenaut = selenautInterface(Mocha, process.cwd(), executor);

// So that specs load, and fail to load, exactly as under `selenaut run`.
Mocha.prototype.loadFilesAsync = async function (this: MochaTypes & { lazyLoadFiles(enable: boolean): void }) {
  this.lazyLoadFiles(true);
  if (!isMochaWorker()) holdExitCode(() => ENDED_EARLY);
  for (const file of this.files) await loadSpec(this, path.resolve(file), process.cwd()).catch(withoutStack);
  // A worker has no global tear-down, so each file must tell of its own late failures.
  if (isMochaWorker())
    this.suite.afterAll('late failures', function () {
      this.timeout(0);
      return executor.settle();
    });
};

// A hook or a spec that calls process.exit(0), or leaves nothing to wait for, must not end a failed run with 0.
const { run } = Mocha.prototype;
Mocha.prototype.run = function (this: MochaTypes, done) {
  options = this.options;
  const runner = run.call(this, done);
  if (isMochaWorker()) return runner;
  let [total, hasEnded] = [Infinity, false];
  // With --parallel, this process knows no test before a worker has run it.
  runner.once('start', () => (total = runner.grepTotal(runner.suite) || Infinity));
  runner.once('end', () => (hasEnded = true));
  holdExitCode(() => {
    if (passesOnFailure()) return { code: 0 };
    if (!hasEnded && runner.stats!.tests < total) return ENDED_EARLY;
    return { code: runner.stats!.failures > 0 || executor.hasUntoldFailure ? 1 : 0 };
  });
  return runner;
};

/** An editor lists the tests by a dry run, or with a pattern that none matches, and needs no server for that. */
export async function mochaGlobalSetup(this: { total?: number } | void): Promise<void> {
  // With --parallel and --delay, no test is known yet.
  const mayRunTests = this?.total !== 0 || options.parallel || options.delay;
  if (mayRunTests && !options.dryRun) await executor.start();
}

export function mochaGlobalTeardown(): Promise<void> {
  return executor.stop();
}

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
import { runningMocha } from './runner/project-mocha.js';
import type { TestContext } from './runner/test-context.js';

declare module 'mocha' {
  // Types `this.browser` and the rest inside it(…) and its hooks.
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Context extends TestContext {}
}

const Mocha = runningMocha();
const executor = new PlainMocha();

// Only what tests print: a password such as "pass" would mangle a reporter's JSON.
redactOutput(() => currentCaller() !== undefined);
enableRequire();
// For the files that Mocha loads by itself, as with --require.
enableImport();
(Mocha.interfaces as Record<string, unknown>).selenaut = selenautInterface(Mocha, process.cwd(), executor);

// So that specs load, and fail to load, exactly as under `selenaut run`.
Mocha.prototype.loadFilesAsync = async function (this: MochaTypes & { lazyLoadFiles(enable: boolean): void }) {
  this.lazyLoadFiles(true);
  for (const file of this.files) await loadSpec(this, path.resolve(file), process.cwd()).catch(withoutStack);
};

export async function mochaGlobalSetup(): Promise<void> {
  await executor.start();
}

export function mochaGlobalTeardown(): Promise<void> {
  return executor.stop();
}

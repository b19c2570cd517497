// For Mocha's own command line: { "require": "selenaut/mocha", "ui": "selenaut" }.
import Mocha from 'mocha';
import { enableImport, enableRequire } from './extensions/modules.js';
import { selenautInterface } from './runner/collect/interface.js';
import { PlainMocha } from './runner/plain-mocha.js';

const executor = new PlainMocha();

enableRequire();
// Mocha turns to import() for a file with top-level await.
enableImport();
Object.assign(Mocha.interfaces, { selenaut: selenautInterface(process.cwd(), executor) });

export async function mochaGlobalSetup(): Promise<void> {
  await executor.start();
}

export function mochaGlobalTeardown(): Promise<void> {
  return executor.stop();
}

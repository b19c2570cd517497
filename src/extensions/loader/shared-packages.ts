// Packages of which specs must get the copy that runs them, wherever that is installed and whatever the project has.
import { createRequire } from 'node:module';
import { packagePath } from '../../support/package.js';

/** The file that each name means. */
export const sharedPackages = new Map([['selenaut', packagePath('dist', 'index.js')]]);

/**
 * For a process in which our own Mocha runs the specs: the `describe` and `it` that another copy exports have no suite
 * to add to. Call it before any of the user's files loads.
 */
export function shareOwnMocha(): void {
  sharedPackages.set('mocha', createRequire(import.meta.url).resolve('mocha'));
}

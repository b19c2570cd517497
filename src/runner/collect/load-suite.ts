import path from 'node:path';
import Mocha from 'mocha';
import { notePlaces } from './at-lines.js';
import { type Executor, selenautInterface } from './interface.js';
import { loadSpec } from './load-spec.js';

/** Gives a root suite that has only this file's tests. With `notesPlaces`, they can be found by their lines. */
export async function loadSuite(
  file: string,
  root: string,
  executor: Executor,
  { notesPlaces = false } = {},
): Promise<Mocha.Suite> {
  const mocha = new Mocha({ ui: selenautInterface(Mocha, root, executor) as never, forbidOnly: false });
  // An odd value, so that any timeout that a describe block sets can be told from it.
  mocha.suite.timeout(60_001);
  if (notesPlaces) notePlaces(mocha.suite);
  await loadSpec(mocha, path.resolve(root, file), root);
  return mocha.suite;
}

import type Mocha from 'mocha';
import { describeLoadError, loadModule, loadSelenaut } from '../../extensions/modules.js';
import { loadByFormat } from './formats.js';

/** Adds a file's tests to Mocha's tree. Mocha's own loader drops a module's named exports if it has a default one. */
export async function loadSpec(mocha: Mocha, file: string, root: string): Promise<void> {
  mocha.suite.emit('pre-require', globalThis, file, mocha);
  await loadSelenaut();
  const exported = (await loadByFormat(file, root)) ?? (await loadModule(file, root));
  try {
    mocha.suite.emit('require', exported, file, mocha);
  } catch (error) {
    throw describeLoadError(error, file, root);
  }
  mocha.suite.emit('post-require', globalThis, file, mocha);
}

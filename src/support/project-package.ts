import { createRequire } from 'node:module';
import path from 'node:path';

/** The file that `require(specifier)` would load in the project's root, or `undefined` if the project has none. */
export function resolveInProject(specifier: string): string | undefined {
  try {
    return createRequire(path.resolve('package.json')).resolve(specifier);
  } catch {
    return undefined;
  }
}

import { statSync } from 'node:fs';
import path from 'node:path';
import { escapePath, globSync, isDynamicPattern } from 'tinyglobby';
import type { Settings } from '../../config/settings.js';
import { TASK_FILE } from '../../config/tasks.js';
import { SetupError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { relativePath } from '../../support/stack.js';

/** Relative to the root, sorted. `named` are files, folders or globs from the command line, which replace `specs`. */
export function specFiles({ root, specs, tasks }: Settings, named: string[]): string[] {
  const glob = (patterns: string[]) =>
    globSync(patterns.map(withSlashes), { cwd: root, ignore: ['**/node_modules/**'], expandDirectories: false }).sort();
  const configured = specs.length > 0 ? glob(specs) : [];
  if (named.length === 0) return [...configured, ...Object.keys(tasks).map((name) => TASK_FILE + name)];
  if (specs.length === 0) return [];
  const files = named.flatMap((entry) => {
    const relative = asOnDisk(relativePath(root, path.resolve(root, entry)), configured);
    const stats = statSync(path.resolve(root, entry), { throwIfNoEntry: false });
    if (stats?.isFile()) return [relative];
    const inside = stats ? configured.filter((file) => relative === '' || file.startsWith(`${relative}/`)) : [];
    const found =
      inside.length > 0
        ? inside
        : stats
          ? glob([`${escapePath(relative) || '.'}/**/*.spec.{ts,js}`])
          : isDynamicPattern(withSlashes(entry))
            ? glob([entry])
            : [];
    if (found.length > 0) return found;
    const guess = nearest(relative, configured);
    throw new SetupError(`No spec file was found at ${entry}.${guess && !stats ? ` Did you mean ${guess}?` : ''}`);
  });
  return [...new Set(files)];
}

/** In a glob, a backslash escapes. On Windows it parts folders, except before a bracket. */
function withSlashes(pattern: string): string {
  return path.sep === '/' ? pattern : pattern.replace(/\\(?![()[\]])/g, '/');
}

/** Windows opens a file by any case, but the history and the baselines know it by one. */
function asOnDisk(relative: string, known: string[]): string {
  if (process.platform !== 'win32') return relative;
  const inside = `${relative}/`.toLowerCase();
  return known.find((file) => `${file}/`.toLowerCase().startsWith(inside))?.slice(0, relative.length) ?? relative;
}

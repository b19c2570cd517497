import { statSync } from 'node:fs';
import path from 'node:path';
import { escapePath, globSync, isDynamicPattern } from 'tinyglobby';
import type { RunPlan, Settings } from '../../config/settings.js';
import { TASK_FILE } from '../../config/tasks.js';
import { SetupError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { relativePath } from '../../support/stack.js';
import { isFile } from '../../support/text-file.js';

/** Relative to the root, sorted. `named` are files, folders or globs from the command line, which replace `specs`. */
export function specFiles(
  { root, specs, tasks }: Pick<Settings, 'root' | 'specs' | 'tasks'>,
  named: string[],
): string[] {
  const glob = (patterns: string[]) =>
    globSync(patterns.map(withSlashes), { cwd: root, ignore: ['**/node_modules/**'], expandDirectories: false }).sort();
  const configured = specs.length > 0 ? glob(specs) : [];
  if (named.length === 0) return [...configured, ...Object.keys(tasks).map((name) => TASK_FILE + name)];
  if (specs.length === 0) return [];
  const find = (entry: string): string[] => {
    const relative = asOnDisk(relativePath(root, path.resolve(root, entry)), configured);
    const stats = statSync(path.resolve(root, entry), { throwIfNoEntry: false });
    if (stats?.isFile()) return [relative];
    const found = stats ? inFolder(relative) : isDynamicPattern(withSlashes(entry)) ? glob([entry]) : [];
    if (found.length > 0) return found;
    const guess = nearest(relative, configured);
    throw new SetupError(`No spec file was found at ${entry}.${guess && !stats ? ` Did you mean ${guess}?` : ''}`);
  };
  const inFolder = (folder: string): string[] => {
    const inside = configured.filter((file) => folder === '' || file.startsWith(`${folder}/`));
    const ofKind = (kind: string) => `${escapePath(folder) || '.'}/**/*.${kind}.{ts,js,mts,mjs,cts,cjs,tsx,jsx}`;
    if (inside.length === 0) return glob([ofKind('{spec,test}')]);
    // In the whole project, or beside specs with a naming of their own, *.test.* files are likely to be unit tests.
    if (folder === '' || !inside.some((file) => file.includes('.spec.'))) return inside;
    return [...new Set([...inside, ...glob([ofKind('test'), ...specs.filter((each) => each.startsWith('!'))])])].sort();
  };
  return [...new Set(named.flatMap((entry) => find(splitLine(entry, root).entry)))];
}

/** Each variant's files. A named file goes to those whose `specs` match it or, if none does, to all. */
export function filesOfVariants({ variants }: Pick<RunPlan, 'variants'>, named: string[]): string[][] {
  const isUniform = new Set(variants.map(({ settings }) => JSON.stringify(settings.specs))).size === 1;
  if (named.length === 0 || isUniform) return variants.map(({ settings }) => specFiles(settings, named));
  // A folder need not hold files of every job.
  const failures: unknown[] = [];
  const found = named.flatMap((entry) => {
    const files = variants.flatMap(({ settings }) => {
      try {
        return specFiles(settings, [entry]);
      } catch (error) {
        failures.push(error);
        return [];
      }
    });
    if (files.length === 0 && failures.length > 0) throw failures.at(-1);
    return files;
  });
  const listed = variants.map(({ settings }) => new Set(specFiles(settings, [])));
  const isListed = (file: string) => listed.some((files) => files.has(file));
  return variants.map(({ settings }, at) =>
    [...new Set(found)].filter((file) => (isListed(file) ? listed[at]!.has(file) : settings.specs.length > 0)),
  );
}

/** The lines that `FILE:LINE` names, by file. A file that is also named whole has none. */
export function namedLines({ variants }: RunPlan, named: string[]): Record<string, number[]> {
  const entries = named.map((each) => splitLine(each, variants[0].settings.root));
  if (entries.every(({ line }) => line === undefined)) return {};
  const filesOf = (entry: string) => new Set(filesOfVariants({ variants }, [entry]).flat());
  const lines: Record<string, number[]> = {};
  for (const { entry, line } of entries)
    if (line !== undefined) for (const file of filesOf(entry)) (lines[file] ??= []).push(line);
  for (const { entry, line } of entries) if (line === undefined) for (const file of filesOf(entry)) delete lines[file];
  return lines;
}

/** A column is allowed, as in a place copied from a failure. */
export function splitLine(named: string, root: string): { entry: string; line?: number } {
  const [, entry, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(named) ?? [];
  if (!entry || isFile(path.resolve(root, named))) return { entry: named };
  if (statSync(path.resolve(root, entry), { throwIfNoEntry: false })?.isDirectory())
    throw new SetupError(`${named} names a line, but ${entry} is a folder.`);
  return { entry, line: Number(line) };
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

// Commands work from any folder of a project, by moving to its root first.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { DEFAULT_FILE } from '../config/default-file.js';
import type { Command } from './arguments.js';

type Flags = Parameters<Command['run']>[0];

/** Gives the arguments with their paths starting from the root. */
export function enterProject(command: Command, flags: Flags, positionals: string[]): [Flags, string[]] {
  const here = process.cwd();
  const root = command.staysInFolder || hasOwnConfig(flags.config) ? undefined : rootAbove(here);
  if (!root || root === here) return [flags, positionals];

  const moved = (file: string) => file && (path.relative(root, path.resolve(here, file)) || '.');
  // A path that is copied from a report starts at the root.
  const isFromRoot = (file: string) => {
    const [first = ''] = file.split(/[\\/]|:\d+/);
    return !first.startsWith('.') && !existsSync(path.join(here, first)) && existsSync(path.join(root, first));
  };
  const movedInput = (file: string) => (isFromRoot(file) ? file : moved(file));
  const movedFlags = Object.entries<unknown>(flags).map(([key, value]) => {
    if (typeof value !== 'string') return [key, value];
    if (key === 'reporter') return [key, value.startsWith('.') ? path.resolve(here, value) : value];
    if (!/^(FILE|FILE:LINE|FOLDER)$/.test(command.flags[key]!.value!)) return [key, value];
    return [key, key === 'out' ? moved(value) : movedInput(value)];
  });
  const [takes, first] = typeof command.takes === 'object' ? [command.takes[positionals[0]!], 1] : [command.takes, 0];
  const isPath = (arg: string) => takes === 'paths' || (takes === 'page' && !arg.startsWith('/') && existsSync(arg));
  const movedPositionals = positionals.map((arg, at) => (at >= first && isPath(arg) ? movedInput(arg) : arg));
  process.chdir(root);
  console.error(`In the project ${root}`);
  return [Object.fromEntries(movedFlags) as Flags, movedPositionals];
}

/** A configuration in or below this folder makes it the root. */
function hasOwnConfig(config: unknown): boolean {
  return typeof config === 'string' && existsSync(config) && path.relative('.', config).split(path.sep)[0] !== '..';
}

/** Never past the edge of a package or a repository. */
function rootAbove(folder: string): string | undefined {
  const has = (name: string) => existsSync(path.join(folder, name));
  if (has(DEFAULT_FILE) || (has('specs') && (has('package.json') || folder === process.cwd()))) return folder;
  if (has('package.json') || has('.git') || path.dirname(folder) === folder) return undefined;
  return rootAbove(path.dirname(folder));
}

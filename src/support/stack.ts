import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { packagePath } from './package.js';

const OWN_FOLDERS = [packagePath('dist') + path.sep, packagePath('src') + path.sep];

export interface StackFrame {
  name?: string;
  /** `specs/cart.spec.ts:21:30` */
  place: string;
}

/** The frames in the user's own files, with paths from `root`. */
export function userFrames(stack: string | undefined, root: string): StackFrame[] {
  return (stack ?? '').split('\n').flatMap((line) => {
    const [, name, location, position] =
      /^\s+at (?:async )?(?:(.+?) \()?((?:file:|\/|[A-Za-z]:\\).*?)(?:\?[^:]*)?(:\d+:\d+)\)?$/.exec(line) ?? [];
    if (!location) return [];
    const file = location.startsWith('file:') ? fileURLToPath(location) : location;
    const relative = relativePath(root, file);
    if (OWN_FOLDERS.some((folder) => file.startsWith(folder)) || /(^|\/)node_modules\//.test(relative)) return [];
    return [{ name: name?.replace(/^_/, ''), place: relative + position }];
  });
}

export function formatFrames(frames: StackFrame[]): string {
  return frames
    .map(({ name, place }) => `    at ${name && !name.includes('<anonymous>') ? `${name} (${place})` : place}`)
    .join('\n');
}

export function relativePath(root: string, file: string): string {
  return path.relative(root, file).split(path.sep).join('/');
}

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

const callers = new WeakMap<Error, Error[]>();

/** `site` has the stack of a call that led to the error. */
export function noteCaller(error: Error, site: Error): void {
  callers.set(error, [...(callers.get(error) ?? []), site]);
}

/** The user's frames of several stacks, each of which goes on where the one before has ended. */
export function joinedFrames(stacks: (string | undefined)[], root: string): StackFrame[] {
  return stacks.reduce<StackFrame[]>((frames, stack) => {
    const lineOf = ({ place }: StackFrame) => place.replace(/:\d+$/, '');
    const known = new Set(frames.map(lineOf));
    return [...frames, ...userFrames(stack, root).filter((frame) => !known.has(lineOf(frame)))];
  }, []);
}

/** With those of its noted callers. */
export function framesOf(error: Error, root: string): StackFrame[] {
  // The message may quote a page's stack, which is not this error's.
  const own = error.stack?.replace(error.message, '');
  return joinedFrames([own, ...(callers.get(error) ?? []).map(({ stack }) => stack)], root);
}

export function formatFrames(frames: StackFrame[]): string {
  return frames
    .map(({ name, place }) => `    at ${name && !name.includes('<anonymous>') ? `${name} (${place})` : place}`)
    .join('\n');
}

export function relativePath(root: string, file: string): string {
  return path.relative(root, file).split(path.sep).join('/');
}

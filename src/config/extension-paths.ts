import { existsSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../support/errors.js';

const DEFAULT_FOLDER = 'extensions';

/** Makes files and folders absolute, and leaves package specifiers as they are. */
export function extensionPaths(written: string[] | undefined, at: string, root: string): string[] {
  return (written ?? [DEFAULT_FOLDER]).flatMap((entry) => {
    const file = path.resolve(root, entry);
    if (existsSync(file)) return [file];
    if (entry === DEFAULT_FOLDER) return [];
    const [first = ''] = entry.split(/[\\/]/);
    const isPath = entry.startsWith('.') || path.isAbsolute(entry) || existsSync(path.join(root, first));
    if (isPath) throw new SetupError(`${at}: The extension ${JSON.stringify(entry)} does not exist.`);
    return [entry];
  });
}

// The user's own files. Relative paths start at the project root.
import { statSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';

export async function saveFile(root: string, file: string, data: Buffer | string, mode?: number): Promise<string> {
  const target = path.resolve(root, file);
  await mkdir(path.dirname(target), { recursive: true });
  await writeFile(target, data, { mode });
  return target;
}

export function existingFiles(files: string[], root: string): string[] {
  if (files.length === 0) throw new Error('no file was given');
  const paths = files.map((file) => path.resolve(root, file));
  const missing = paths.find((file) => !statSync(file, { throwIfNoEntry: false })?.isFile());
  if (missing) throw new Error(`there is no file ${missing}`);
  return paths;
}

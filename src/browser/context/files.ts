// The user's own files. Relative paths start at the project root.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { types } from 'node:util';
import { checkKeys } from '../../support/nearest.js';

export async function saveFile(root: string, file: string, data: Buffer | string, mode?: number): Promise<string> {
  const target = path.resolve(root, file);
  await mkdir(path.dirname(target), { recursive: true });
  await writeFile(target, data, { mode });
  return target;
}

/** A path, or a file that is made for the occasion. Its type follows from its name. */
export type UploadFile = string | { name: string; data: string | Uint8Array };

/** A page may read a file at any later time, so one that is made lasts as long as `scratch`, or else this process. */
export function uploadPaths(files: UploadFile[], root: string, scratch?: string): string[] {
  if (files.length === 0) throw new Error('no file was given');
  return files.map((file) => {
    if (typeof file !== 'string') return makeFile(file, scratch);
    const found = path.resolve(root, file);
    const stats = statSync(found, { throwIfNoEntry: false });
    if (stats?.isDirectory() && files.length > 1) throw new Error(`the folder ${found} must be given alone`);
    if (!stats?.isFile() && !stats?.isDirectory()) throw new Error(`there is no file ${found}`);
    return found;
  });
}

let ownScratch: string | undefined;

function makeFile(file: Exclude<UploadFile, string>, scratch = (ownScratch ??= makeScratch())): string {
  checkKeys(file, ['name', 'data'], 'key');
  const { name, data } = file;
  if (typeof name !== 'string' || /^\.{0,2}$|[/\\\0\n]/.test(name))
    throw new TypeError(`a file's name is a name without a folder, not ${JSON.stringify(name)}`);
  if (typeof data !== 'string' && !types.isUint8Array(data))
    throw new TypeError(`the data of ${name} must be a string or a Buffer`);
  const made = path.join(mkdtempSync(path.join(scratch, 'upload-')), name);
  writeFileSync(made, data);
  return made;
}

function makeScratch(): string {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'selenaut-uploads-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

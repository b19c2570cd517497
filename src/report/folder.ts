// A report folder may hold the user's own files, and a results.json may come from anywhere.
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { ignore } from '../support/errors.js';

export const REPORT_FILES = {
  results: 'results.json',
  junit: 'junit.xml',
  json: 'mochawesome.json',
  html: 'mochawesome.html',
  index: 'index.html',
  summary: 'summary.md',
} as const;

/** These are there while a run is under way. */
export const JOURNAL_FILE = '.selenaut-journal.jsonl';
export const LOCK_FILE = '.selenaut-lock';

/** Whether a path can be an attachment's, on any platform: relative, never going up, and not one of the reports. */
export function isAttachmentPath(file: string): boolean {
  if (/[\\\0]|^[a-z]:/i.test(file) || Object.values<string>(REPORT_FILES).includes(file.toLowerCase())) return false;
  return file.split('/').every((segment) => segment !== '' && segment !== '.' && segment !== '..');
}

/** Whether `target`, which need not exist yet, is `folder` or in it once links are followed. */
export async function staysInside(folder: string, target: string): Promise<boolean> {
  const real = await realpath(target).catch(ignore);
  if (real === undefined) return path.dirname(target) !== target && staysInside(folder, path.dirname(target));
  const relative = path.relative(await realpath(folder), real);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

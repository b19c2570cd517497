import { constants, copyFile, mkdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { ignore, messageOf, SetupError } from '../support/errors.js';
import { staysInside } from './folder.js';
import type { Attachment, RunResult } from './model.js';

/** Copies a run's attachments to `out`, which must exist, and updates their paths in `run`. */
export async function copyAttachments(run: RunResult, from: string, out: string): Promise<void> {
  const copies = new Map<string, string | undefined>();
  for (const attempt of run.tests.flatMap((test) => test.attempts)) {
    const kept: Attachment[] = [];
    for (const attachment of attempt.attachments) {
      if (!copies.has(attachment.path)) copies.set(attachment.path, await copy(attachment.path, from, out));
      const copied = copies.get(attachment.path);
      if (copied !== undefined) kept.push({ ...attachment, path: copied });
      else {
        // Pipelines often keep results.json alone; the verdicts are still worth merging.
        const text = `The attachment ${attachment.path} was not in its report folder when the reports were merged.`;
        attempt.logs.push({ atMs: attempt.durationMs, level: 'warn', source: 'selenaut', text });
      }
    }
    attempt.attachments = kept;
  }
}

/** Gives the copy's path, which is numbered when the name is taken, or `undefined` when there is no such file. */
async function copy(file: string, from: string, out: string): Promise<string | undefined> {
  const source = path.join(from, file);
  if (!(await stat(source).catch(ignore))?.isFile() || !(await staysInside(from, source))) return undefined;
  const folder = path.dirname(path.join(out, file));
  if (!(await staysInside(out, folder))) {
    throw new SetupError(`Cannot copy ${source}: ${folder} leads outside ${out} through a link.`);
  }

  const { dir, name, ext } = path.posix.parse(file);
  try {
    await mkdir(folder, { recursive: true });
    for (let number = 1; ; number++) {
      const target = number === 1 ? file : path.posix.join(dir, `${name}-${number}${ext}`);
      if (await copyIfFree(source, path.join(out, target))) return target;
    }
  } catch (error) {
    throw new SetupError(`Cannot copy ${source} to ${folder}: ${messageOf(error)}`, { cause: error });
  }
}

async function copyIfFree(source: string, target: string): Promise<boolean> {
  try {
    await copyFile(source, target, constants.COPYFILE_EXCL);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

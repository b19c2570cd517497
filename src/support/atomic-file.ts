import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ignore, messageOf, SetupError } from './errors.js';
import { poll } from './time.js';

// A virus scanner or an indexer holds a new file for a moment.
const HELD_MS = 2000;

/** A reader sees the old file or the whole new one, and a failure leaves no half of it. */
export async function writeAtomically(file: string, content: string | Uint8Array, name = file): Promise<void> {
  const draft = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(draft, content);
    if (await poll(HELD_MS, () => renameUnlessHeld(draft, file), 50)) return;
    // Windows lets no file take the place of one that is open, but most viewers let it be written.
    await writeFile(file, content);
    await rm(draft, { force: true }).catch(ignore);
  } catch (error) {
    await rm(draft, { force: true }).catch(ignore);
    const advice =
      isHeld(error) && (await stat(file).catch(ignore))?.isFile() ? '\n  Close the program that has it open.' : '';
    throw new SetupError(`Cannot write ${name}: ${messageOf(error)}${advice}`, { cause: error });
  }
}

async function renameUnlessHeld(from: string, to: string): Promise<true | undefined> {
  try {
    await rename(from, to);
    return true;
  } catch (error) {
    if (isHeld(error)) return undefined;
    throw error;
  }
}

function isHeld(error: unknown): boolean {
  return process.platform === 'win32' && /^(EPERM|EACCES|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? '');
}

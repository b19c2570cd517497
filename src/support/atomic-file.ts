import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { ignore, messageOf, SetupError } from './errors.js';

/** A reader sees the old file or the whole new one, and a failure leaves no half of it. */
export async function writeAtomically(file: string, content: string | Uint8Array, name = file): Promise<void> {
  const draft = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(draft, content);
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true }).catch(ignore);
    throw new SetupError(`Cannot write ${name}: ${messageOf(error)}`, { cause: error });
  }
}

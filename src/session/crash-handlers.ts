// Full Chromium's crash handlers leave its process group, and end by themselves a moment after it.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { poll } from '../support/time.js';

const LONGEST_MS = 3000;

/** For BREAKPAD_DUMP_LOCATION. It keeps dumps out of the user's own profile, and marks the handlers as ours. */
export function crashFolder(scratch: string): string {
  return path.join(scratch, 'crashes');
}

export async function awaitCrashHandlers(scratch: string): Promise<void> {
  const folder = crashFolder(scratch);
  if (process.platform !== 'linux' || !existsSync(folder)) return;
  await poll(LONGEST_MS, () => !readdirSync('/proc').some((pid) => commandOf(pid).includes(folder)) || undefined);
}

function commandOf(pid: string): string {
  try {
    return /^\d+$/.test(pid) ? readFileSync(`/proc/${pid}/cmdline`, 'utf8') : '';
  } catch {
    return '';
  }
}

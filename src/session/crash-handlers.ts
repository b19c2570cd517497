// The crash handlers of full Chromium and of Firefox leave the browser's process group, and end by themselves a moment after it.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { poll } from '../support/time.js';

const LONGEST_MS = 3000;

/** For BREAKPAD_DUMP_LOCATION. It keeps dumps out of the user's own profile, and marks the handlers as ours. */
export function crashFolder(scratch: string): string {
  return path.join(scratch, 'crashes');
}

export async function awaitCrashHandlers(scratch: string): Promise<void> {
  if (process.platform !== 'linux') return;
  const isHandler = (command: string) =>
    command.includes(crashFolder(scratch)) || (command.includes('/crashhelper\0') && command.includes(scratch));
  await poll(LONGEST_MS, () => !readdirSync('/proc').some((pid) => isHandler(commandOf(pid))) || undefined);
}

function commandOf(pid: string): string {
  try {
    return /^\d+$/.test(pid) ? readFileSync(`/proc/${pid}/cmdline`, 'utf8') : '';
  } catch {
    return '';
  }
}

// Two runs in one report folder would show each other's screenshots.
import { existsSync, mkdirSync, readFileSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SetupError } from '../support/errors.js';
import { clearInterval, realNow, setInterval } from '../support/real-time.js';
import { LOCK_FILE } from './folder.js';

const TOUCH_MS = 5000;
// A process id says nothing on another machine, and is given out again in a new container.
const STALE_MS = 30_000;

interface Holder {
  pid: number;
  host: string;
}

/** Takes the folder, and gives the function that frees it. `advice` is the way round a folder that is in use. */
export function lockFolder(
  out: string,
  advice = 'Wait for it to end, or choose another folder with --out.',
): () => void {
  const made = orNothing(() => mkdirSync(out, { recursive: true }));
  // This fails unless the run has written nothing.
  const lock = tryLock(path.join(out, LOCK_FILE), () => made && orNothing(() => rmdirSync(out)));
  if ('holder' in lock)
    throw new SetupError(`The report folder ${out} is in use by another run${lock.holder}.\n  ${advice}`);
  return lock.unlock;
}

/** Gives the function that frees it, or words for who has it. */
export function tryLock(file: string, onFreed?: () => unknown): { unlock: () => void } | { holder: string } {
  if (!create(file)) {
    const holder = livingHolder(file);
    if (holder) return { holder };
    // Its holder may just have freed it, and another may be as quick as we are.
    if (existsSync(file) && !livingHolder(file)) orNothing(() => rmSync(file));
    const quicker = create(file) ? undefined : livingHolder(file);
    if (quicker) return { holder: quicker };
  }
  const touch = () => orNothing(() => utimesSync(file, realNow() / 1000, realNow() / 1000));
  const touching = setInterval(touch, TOUCH_MS).unref();
  const unlock = () => {
    process.off('exit', unlock);
    clearInterval(touching);
    orNothing(() => rmSync(file));
    onFreed?.();
  };
  process.on('exit', unlock);
  return { unlock };
}

/** False only if it exists. A folder that cannot be written is for the reports to complain of, after the tests. */
function create(file: string): boolean {
  try {
    writeFileSync(file, JSON.stringify({ pid: process.pid, host: os.hostname() } satisfies Holder), { flag: 'wx' });
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'EEXIST';
  }
}

/** Words for who holds it, unless that process is gone. */
function livingHolder(file: string): string | undefined {
  const ageMs = realNow() - (orNothing(() => statSync(file).mtimeMs) ?? 0);
  const holder = orNothing(() => JSON.parse(readFileSync(file, 'utf8')) as Holder);
  // A new file is empty for a moment.
  if (!holder) return ageMs < 1000 ? ', which has just begun' : undefined;
  if (ageMs > STALE_MS) return undefined;
  if (holder.host !== os.hostname()) return ` (process ${holder.pid} on ${holder.host})`;
  return holder.pid !== process.pid && isAlive(holder.pid) ? ` (process ${holder.pid})` : undefined;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

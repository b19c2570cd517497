// Users' code runs in Selenaut's processes, and may call process.exit(0) or leave nothing to wait for.
import { writeSync } from 'node:fs';
import { setTimeout } from './real-time.js';

const EXIT_MS = 1000;

let held: (() => { code: number; reason?: string }) | undefined;

/** From now on, a process that would end with 0 ends with this code, and prints the reason. A later call replaces it. */
export function holdExitCode(outcome: number | NonNullable<typeof held>): void {
  if (!held) process.on('exit', apply);
  held = typeof outcome === 'number' ? () => ({ code: outcome }) : outcome;
}

function apply(given: number): void {
  if (Number(process.exitCode ?? given) !== 0) return;
  const { code, reason } = held!();
  process.exitCode = code;
  if (code !== 0 && reason) writeSync(2, `${reason}\n`);
}

/** For Mocha's process, once its work is done: it ends in a moment, also if something is still open. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), EXIT_MS).unref();
}

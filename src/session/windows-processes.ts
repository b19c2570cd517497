// Windows has no process groups. Node's job object ends a process's children with it, but lets theirs break away.
import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { ignore } from '../support/errors.js';
import { packagePath } from '../support/package.js';

const KILL_MS = 60_000;

export interface Guarded extends Pick<SpawnOptions, 'cwd' | 'env' | 'shell'> {
  command: string;
  args: string[];
  /** Removed if the process that asked for the command dies. */
  scratch?: string;
}

/** Starts the command under windows-watchdog.ts, which passes on its output and its exit code. */
export function spawnGuarded(guarded: Guarded): ChildProcess {
  const watchdog = spawn(process.execPath, [packagePath('dist', 'session', 'windows-watchdog.js')], {
    env: { ...process.env, NODE_OPTIONS: '' },
    // Outside the job object, so that it outlives this process.
    detached: true,
    windowsHide: true,
  });
  // Not as an argument, which every user of the machine can read.
  watchdog.stdin.on('error', ignore).write(`${JSON.stringify(guarded)}\n`);
  return watchdog;
}

/** Ends a living process and all below it. They are found through their parents, so it must not be ended first. */
export function killTree(child: ChildProcess): boolean {
  // By its full path, since Windows looks in the project's folder before PATH.
  const taskkill = path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe');
  const { status } = spawnSync(taskkill, ['/pid', String(child.pid), '/t', '/f'], {
    stdio: 'ignore',
    windowsHide: true,
    timeout: KILL_MS,
  });
  return status === 0 || child.kill('SIGKILL');
}

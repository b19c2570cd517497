import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { stripVTControlCharacters } from 'node:util';
import { releaseIfInBackground } from '../support/background.js';
import { ignore, SetupError } from '../support/errors.js';
import { poll, within } from '../support/time.js';
import { awaitCrashHandlers } from './crash-handlers.js';
import { killTree, spawnGuarded } from './windows-processes.js';

export interface GroupOptions extends Pick<SpawnOptions, 'cwd' | 'env' | 'shell' | 'stdio'> {
  /** How long the group gets between SIGTERM and SIGKILL. */
  graceMs?: number;
  /** A temporary folder that goes when the group does. */
  scratch?: string;
  /** For a caller that tries again in the same folder, and removes it if it gives up. */
  keepsScratchIfNotReady?: boolean;
}

const IS_WINDOWS = process.platform === 'win32';
const KEPT_OUTPUT = 8000;

// Its standard input closes when this process dies, however it dies. Arguments: group, tenths of a second, folder.
const WATCHDOG = `trap '' INT TERM HUP
read -r line
kill -TERM -"$1"; n=0
while [ $n -lt "$2" ] && kill -0 -"$1"; do sleep 0.1; n=$((n + 1)); done
kill -KILL -"$1"
[ -z "$3" ] || { sleep 0.2; rm -rf "$3"; }`;

const running = new Set<ProcessGroup>();
process.on('exit', () => running.forEach((group) => group.killNow()));

/** A child process and all that it starts. None of them outlives this process. */
export class ProcessGroup {
  readonly child: ChildProcess;
  /** Resolves to how it ended, such as `exit code 1`. */
  readonly exited: Promise<string>;
  hasExited = false;
  #output = '';
  #stopping?: Promise<void>;
  readonly #options: GroupOptions;
  readonly #watchdog?: ChildProcess;

  constructor(command: string, args: string[], options: GroupOptions = {}) {
    this.#options = options;
    const { cwd, env, shell, stdio = ['ignore', 'pipe', 'pipe'], graceMs = 0, scratch = '' } = options;
    // What shares our console, as a worker does, has to be our own child. The job object ends it.
    this.child =
      IS_WINDOWS && !options.stdio
        ? spawnGuarded({ command, args, cwd, env: env ?? process.env, shell, scratch })
        : spawn(command, args, { cwd, env, shell, stdio, detached: !IS_WINDOWS, windowsHide: true });
    this.exited = new Promise<string>((resolve) => {
      this.child.on('error', (error) => this.child.pid === undefined && resolve(error.message));
      this.child.on('exit', (code, signal) => resolve(signal ? `signal ${signal}` : `exit code ${code}`));
    }).finally(() => (this.hasExited = true));
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on('data', (chunk: Buffer) => (this.#output = (this.#output + chunk.toString()).slice(-KEPT_OUTPUT)));
    }
    running.add(this);
    releaseIfInBackground(this.child, ...(this.child.stdio ?? []));
    if (IS_WINDOWS || this.child.pid === undefined) return;
    const watchdogArgs = [String(this.child.pid), String(Math.ceil(graceMs / 100)), scratch];
    this.#watchdog = spawn('/bin/sh', ['-c', WATCHDOG, 'selenaut-watchdog', ...watchdogArgs], {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    this.#watchdog.on('error', ignore).stdin?.on('error', ignore);
    this.#watchdog.unref();
    releaseIfInBackground(this.#watchdog.stdin);
  }

  /** The last lines that it printed, indented for a message. */
  lastWords(): string {
    const lines = stripVTControlCharacters(this.#output).trim().split(/\r?\n/).slice(-12);
    return lines.map((line) => (line ? `\n  ${line.slice(0, 300)}` : '')).join('');
  }

  /** Waits until `isReady` gives a value. If the process ends or time runs out, stops the group and says so. */
  async ready<T>(
    what: string,
    ms: number,
    isReady: (output: string) => Promise<T | undefined> | T | undefined,
  ): Promise<T> {
    const check = async () => (await isReady(this.#output)) ?? (this.hasExited ? null : undefined);
    const value = await poll(ms, check, 10);
    if (value !== undefined && value !== null) return value;
    const cause =
      value === null ? `ended (${await this.exited}) before it was ready` : `was not ready after ${ms / 1000} s`;
    await (this.#stopping ??= this.#stop(this.#options.keepsScratchIfNotReady));
    throw new SetupError(`${what} ${cause}.${this.lastWords()}`);
  }

  stop(): Promise<void> {
    return (this.#stopping ??= this.#stop());
  }

  killNow(): void {
    this.#signal('SIGKILL');
    try {
      if (this.#options.scratch) rmSync(this.#options.scratch, { recursive: true, force: true });
    } catch {
      // The watchdog tries again.
    }
  }

  async #stop(keepsScratch = false): Promise<void> {
    const { graceMs = 0, scratch } = this.#options;
    if (graceMs > 0 && this.#signal('SIGTERM')) await within(graceMs, this.exited, ignore);
    this.#signal('SIGKILL');
    await within(5000, this.exited, ignore);
    if (scratch) await awaitCrashHandlers(scratch);
    if (scratch && !keepsScratch)
      await rm(scratch, { recursive: true, force: true, maxRetries: IS_WINDOWS ? 15 : 5, retryDelay: 20 }).catch(
        ignore,
      );
    this.child.stdout?.destroy();
    this.child.stderr?.destroy();
    await this.#dismissWatchdog();
    running.delete(this);
  }

  async #dismissWatchdog(): Promise<void> {
    const watchdog = this.#watchdog;
    if (watchdog?.kill('SIGKILL')) await within(5000, once(watchdog, 'exit'), ignore).catch(ignore);
  }

  #signal(signal: NodeJS.Signals): boolean {
    const { pid } = this.child;
    if (pid === undefined) return false;
    if (IS_WINDOWS) return !this.hasExited && killTree(this.child);
    try {
      return process.kill(-pid, signal);
    } catch {
      return false;
    }
  }
}

export async function stopAllProcesses(): Promise<void> {
  await Promise.all([...running].map((group) => group.stop()));
}

// A process that runs one command, and ends it with all that it started when its own standard input closes.
// That happens when the process that started it dies, however it dies.
import { spawn } from 'node:child_process';
import { rm } from 'node:fs/promises';
import readline from 'node:readline';
import { ignore } from '../support/errors.js';
import { within } from '../support/time.js';
import { type Guarded, killTree } from './windows-processes.js';

const LAST_OUTPUT_MS = 500;

async function guard({ command, args, scratch, ...options }: Guarded, orphaned: Promise<unknown>): Promise<number> {
  // With inherited output, a console program would open a window.
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'], windowsHide: true });
  child.stdout.pipe(process.stdout).on('error', ignore);
  child.stderr.pipe(process.stderr).on('error', ignore);
  const drained = new Promise((resolve) => child.on('close', resolve));
  const exited = new Promise<number>((resolve) => {
    child.on('exit', (code) => resolve(code ?? 1));
    child.on('error', (error) => process.stderr.write(`${error.message}\n`, () => resolve(1)));
  });
  const code = await Promise.race([exited, orphaned.then(ignore)]);
  if (code !== undefined) return within(LAST_OUTPUT_MS, drained, ignore).then(() => code);
  killTree(child);
  // Windows keeps a file until the process that had it open is quite gone.
  if (scratch) await rm(scratch, { recursive: true, force: true, maxRetries: 10, retryDelay: 100 }).catch(ignore);
  return 1;
}

const input = readline.createInterface({ input: process.stdin }).on('error', ignore);
const orphaned = new Promise((resolve) => process.stdin.on('close', resolve).on('end', resolve));
input.once('line', (line) => void guard(JSON.parse(line) as Guarded, orphaned).then((code) => process.exit(code)));

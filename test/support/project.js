// Throw-away projects, and the command line run in them as a user would.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const ROOT = path.join(import.meta.dirname, '../..');
export const CLI = path.join(ROOT, 'bin/selenaut.js');

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** `files` maps paths to text, bytes or objects, which are written as JSON. */
export function makeProject(files = {}) {
  const folder = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'project-')));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(
      path.join(folder, name),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** Starts a command. `done` gives `{ code, output }`, and `survivors()` lists what it started that is still alive. */
export function start(cwd, command, args, env = {}, stdin = 'ignore') {
  const mark = randomUUID();
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, NODE_OPTIONS: '', STARTED_BY_TEST: mark, ...env },
    stdio: [stdin, 'pipe', 'pipe'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const done = new Promise((resolve) => child.on('close', (code, signal) => resolve({ code, signal, output })));
  return { child, done, output: () => output, survivors: () => processesMarked(mark) };
}

export function startSelenaut(cwd, args, env) {
  return start(cwd, process.execPath, [CLI, ...args], env);
}

/** Runs `selenaut` to its end. `results` is results.json, if the run wrote one. */
export async function selenaut(cwd, args, env) {
  const running = startSelenaut(cwd, args, env);
  const ended = await running.done;
  const out = path.resolve(cwd, args.includes('--out') ? args[args.indexOf('--out') + 1] : 'reports');
  return { ...ended, out, results: readResults(out), survivors: running.survivors };
}

export function readResults(out) {
  const file = path.join(out, 'results.json');
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** Waits until `check` gives something truthy, and gives that. */
export async function eventually(check, what, ms = 30_000) {
  for (const deadline = Date.now() + ms; ;) {
    const value = await check();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Gave up after ${ms} ms waiting for ${what}`);
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}

/** Children inherit the environment, so the mark finds them even after they have lost their parent. */
function processesMarked(mark) {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        if (!readFileSync(`/proc/${pid}/environ`, 'latin1').includes(mark)) return [];
        return [{ pid: Number(pid), command: readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ') }];
      } catch {
        return [];
      }
    });
}

/** For a project's tsconfig.json, to check what Selenaut has written against the built types. */
export const STRICT = {
  target: 'ES2022',
  module: 'NodeNext',
  strict: true,
  noEmit: true,
  noUnusedLocals: true,
  skipLibCheck: true,
  paths: { selenaut: [path.join(ROOT, 'dist/index.d.ts')] },
};

/** Gives a project one of our packages: as a link, which is the same copy, or as a copy of its own. */
export function addPackage(project, name, { copy = false } = {}) {
  const [from, to] = [ROOT, project].map((folder) => path.join(folder, 'node_modules', name));
  mkdirSync(path.dirname(to), { recursive: true });
  if (!copy) return symlinkSync(from, to);
  cpSync(from, to, { recursive: true, filter: (file) => path.relative(from, file) !== 'bin' });
  const { dependencies = {} } = JSON.parse(readFileSync(path.join(from, 'package.json'), 'utf8'));
  for (const each of Object.keys(dependencies)) addPackage(project, each);
}

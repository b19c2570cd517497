import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { start } from '../test/support/project.js';
import { SUITES } from './suites.js';
import { TOOLS } from './tools.js';

const SAMPLE_MS = 1000;

/** Writes a project, and gives the function that runs it once as a whole process. */
export function prepare(name, { tool: toolName, suite: suiteName, memory, ...options }) {
  const [tool, suite] = [TOOLS[toolName], SUITES[suiteName]];
  const folder = path.join(import.meta.dirname, '.cache', name.replace(/\W+/g, '-'));
  const specs = Array.from({ length: suite.files }, (_, file) => {
    const tests = Array.from({ length: suite.testsPerFile }, (_, n) =>
      suite.steps(file * suite.testsPerFile + n, options),
    );
    return tool.spec(`Suite${file}`, tests, options);
  });
  rmSync(folder, { recursive: true, force: true });
  // With a node_modules folder, as in any installed project, compiled specs are cached.
  mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  for (const [file, text] of [
    ['package.json', '{ "type": "module" }'],
    ...Object.entries(tool.files(options)),
    ...specs,
  ]) {
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), text);
  }

  const tests = suite.files * suite.testsPerFile;
  return async () => {
    const began = performance.now();
    const running = start(folder, process.execPath, tool.args(options), { CI: '' });
    const peak = { totalMb: 0, workerMb: 0, runnerMb: 0 };
    const sampler = memory && setInterval(() => sample(running, peak), SAMPLE_MS);
    const { code, output } = await running.done;
    const seconds = (performance.now() - began) / 1000;
    clearInterval(sampler);
    for (const { pid } of running.survivors()) end(pid);
    if (code === 0 && tool.passed(folder) === tests) return { seconds, msPerTest: (seconds * 1000) / tests, ...peak };
    console.error(`${name}: a run had a failed test, and does not count.\n${output.slice(-1500)}`);
    return undefined;
  };
}

/** Proportional set size, so that memory shared between processes counts once. */
export function sample(running, peak) {
  const processes = withDescendants(running.survivors()).map((each) => ({ ...each, mb: proportionalMb(each.pid) }));
  const most = (isWanted) => Math.max(0, ...processes.filter(isWanted).map(({ mb }) => mb));
  peak.totalMb = Math.max(
    peak.totalMb,
    processes.reduce((sum, { mb }) => sum + mb, 0),
  );
  peak.workerMb = Math.max(
    peak.workerMb,
    most(({ command }) => command.includes('worker.js')),
  );
  peak.runnerMb = Math.max(
    peak.runnerMb,
    most(({ pid }) => pid === running.child.pid),
  );
}

/** Chromium's children overwrite their environment, and with it the mark. */
function withDescendants(marked) {
  const all = new Map(marked.map((each) => [each.pid, each]));
  const table = execFileSync('ps', ['-e', '-o', 'pid=,ppid='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ +/).map(Number));
  for (const parent of all.keys())
    for (const [pid, ppid] of table) if (ppid === parent && !all.has(pid)) all.set(pid, { pid, command: '' });
  return [...all.values()];
}

function proportionalMb(pid) {
  try {
    return Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1]) / 1024;
  } catch {
    return 0;
  }
}

function end(pid) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended by itself.
  }
}

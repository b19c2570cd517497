// Runners give each file a process or a `launch()` of its own. Those of one runner's process are one run.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import os from 'node:os';

const WORKER_VARIABLES = ['VITEST_WORKER_ID', 'CUCUMBER_WORKER_ID', 'MOCHA_WORKER_ID'];

export interface Runner {
  /** The same in all its workers, and in no other run. */
  key: string;
  /** False for a plain script, whose launches are runs of their own unless they overlap. */
  isTestRunner: boolean;
}

export function findRunner(): Runner {
  const { env } = process;
  // A script that a test starts inherits these variables, so none counts by itself.
  const usesNodeTest = (process as { moduleLoadList?: string[] }).moduleLoadList?.some((name) =>
    name.endsWith('test_runner/harness'),
  );
  const isWorker =
    Boolean(env.NODE_TEST_CONTEXT && usesNodeTest) ||
    /[\\/]jest-worker[\\/]/.test(process.argv[1] ?? '') ||
    (process.send !== undefined && WORKER_VARIABLES.some((name) => name in env));
  const isInRunner =
    usesNodeTest ||
    'it' in globalThis ||
    ['JEST_WORKER_ID', 'VITEST', 'CUCUMBER_WORKER_ID'].some((name) => name in env);
  const pid = isWorker ? process.ppid : process.pid;
  return { key: [os.hostname(), pid, startOf(pid)].join(' '), isTestRunner: isWorker || isInRunner };
}

/** A container gives its processes the same ids every night. */
function startOf(pid: number): string {
  try {
    if (process.platform === 'win32') return '';
    if (process.platform !== 'linux') return execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)]).toString();
    const ticks = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ')[19];
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8')} ${ticks}`;
  } catch {
    return '';
  }
}

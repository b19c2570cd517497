import readline from 'node:readline';
import type { RunPlan } from '../../config/settings.js';
import { printable } from '../../log/printable.js';
import { redact } from '../../log/secrets.js';
import { stopAllProcesses } from '../../session/process-group.js';
import { SetupError } from '../../support/errors.js';
import { pause, realNow } from '../../support/real-time.js';
import { Run, type RunOptions } from '../run.js';
import { namedLines } from '../schedule/spec-files.js';
import { WorkerPool } from '../schedule/worker-pool.js';
import { Services } from '../services.js';
import { Watched } from './watched.js';

const LOOK_AGAIN_MS = 200;

/** Runs the specs, and then those that each change affects, on the same workers and browsers. Ends at `interrupted`. */
export async function watch(
  load: () => RunPlan,
  named: string[],
  options: RunOptions,
  interrupted: Promise<void>,
): Promise<number> {
  let [isOver, wantsAll] = [false, false];
  void interrupted.then(() => (isOver = true));
  let plan = load();
  // The debugger has the keyboard, if there is one.
  const keys = plan.variants[0].settings.debug.atFailure
    ? undefined
    : readline.createInterface({ input: process.stdin }).on('line', () => (wantsAll = true));

  /** The files to run next, or `undefined` if all must start afresh. */
  const nextFiles = async (watched: Watched) => {
    if (!isOver) console.log(`\nWatching for changes. ${keys ? 'Enter runs everything, and ' : ''}Ctrl-C ends.`);
    for (wantsAll = false; !isOver; await pause(LOOK_AGAIN_MS)) {
      const { specs, needsRestart } = watched.changes();
      if (needsRestart) break;
      if (wantsAll || specs.length > 0) return wantsAll ? named : withLines(specs, plan, named);
    }
    return undefined;
  };

  for (let isSound = true; !isOver;) {
    const watched = new Watched(plan, named);
    const kept = { workerPool: new WorkerPool(plan, realNow(), { isKept: true }), services: new Services() };
    try {
      for (let files: string[] | undefined = named; files; files = await nextFiles(watched)) {
        kept.workerPool.forgetSpecs();
        if (isSound) await new Run(plan, files, options, kept).execute(interrupted).catch(showRefusal);
        watched.excuseWrites();
      }
    } finally {
      await kept.workerPool.close();
      await Promise.all([stopAllProcesses(), kept.services.stop()]);
    }
    try {
      if (!isOver) [plan, isSound] = [load(), true];
    } catch (error) {
      showRefusal(error);
      isSound = false;
    }
  }
  return 130;
}

function withLines(specs: string[], plan: RunPlan, named: string[]): string[] {
  const lines = namedLines(plan, named);
  return specs.flatMap((file) => lines[file]?.map((line) => `${file}:${line}`) ?? file);
}

/** Half-written files are the normal state of work. */
function showRefusal(error: unknown): void {
  if (!(error instanceof SetupError)) throw error;
  console.error(printable(redact(error.message)));
}

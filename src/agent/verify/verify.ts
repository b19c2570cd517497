// The gate before a commit: three runs, a short stress, and a look at what the tests no longer check.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Flags } from '../../config/flags.js';
import type { RunPlan } from '../../config/settings.js';
import { History } from '../../report/history/history.js';
import { keyOf } from '../../report/history/record.js';
import { runProblem } from '../../report/labels.js';
import type { RunResult } from '../../report/model.js';
import { readResults } from '../../report/read.js';
import { plural } from '../../report/text.js';
import { Run } from '../../runner/run.js';
import { filesOfVariants, namedLines } from '../../runner/schedule/spec-files.js';
import { WorkerPool } from '../../runner/schedule/worker-pool.js';
import { reusingServers, Services } from '../../runner/services.js';
import { Search } from '../../runner/stress/search.js';
import { SpecTrials } from '../../runner/stress/spec-trials.js';
import { findingText } from '../../runner/stress/stress.js';
import { stopAllProcesses } from '../../session/process-group.js';
import { flagWords } from '../../support/command-line.js';
import { ignore } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { finished } from '../answer-text.js';
import { failuresOf, hasFailed, lastRun } from '../failures.js';
import type { Answer } from '../messages.js';
import { poorHabits } from './habits.js';
import { Losses } from './losses.js';

const ROUNDS = 3;
const STRESS_MS = 20_000;
// The same files get the same trials.
const SEED = '1';

/** `planWith` gives the plan under these further flags. */
export async function verify(
  planWith: (flags: Flags) => RunPlan,
  files: string[],
  interrupted: Promise<void>,
): Promise<Answer> {
  const usual = planWith({ repeat: String(ROUNDS), retries: '0', forbidOnly: true });
  // The last run's reports stay as they are, and `start` may have the web server up.
  const plan = { ...reusingServers(usual), out: path.resolve('.selenaut', 'agent', 'verify') };
  const reports = [usual.out, plan.out].map(readable).filter((each) => each !== undefined);
  const run = await runQuietly(plan, files, interrupted);
  if (!run || run.interrupted) return { code: 130, text: 'Interrupted.' };

  const history = new History(plan.history);
  history.noteRun(run.tests);
  const lines = namedLines(plan, files);
  const wholeFiles = [...new Set(filesOfVariants(plan, files).flat())].filter((file) => !lines[file]);
  const { faults, warnings } = new Losses(run, { history, reports }, wholeFiles);
  const hasLosses = faults.length > 0;
  const failures = failuresOf(run, plan.out);
  const problem = runProblem(run);
  const passes = !hasLosses && !run.tests.some(hasFailed) && problem === undefined;
  const stress =
    passes && run.tests.some(({ status }) => status === 'passed')
      ? await underStress(plan, files, interrupted)
      : undefined;
  if (stress === 'interrupted') return { code: 130, text: 'Interrupted.' };

  const isGood = passes && !stress?.findings.length;
  // Only a pass of the whole gate may become what the next one is held against.
  const unrecorded = isGood ? await history.add(run) : undefined;
  const count = plural(new Set(run.tests.filter(({ status }) => status === 'passed').map(keyOf)).size, 'test');
  const allWarnings = [
    ...warnings,
    ...poorHabits(run, plan.variants[0].settings),
    ...new Set([...(run.warnings ?? []), ...(unrecorded ? [unrecorded] : [])]),
    ...(plan.history ? [] : ['The history is off, so a lost assertion or a new skip cannot be told.']),
  ];
  const text = [
    isGood ? `Verified: ${count} passed ${ROUNDS} times${stress ? `, and ${stress.scope}` : ''}.` : 'Not verified.',
    ...(problem ? [problem] : []),
    ...new Set(faults),
    ...(hasLosses ? ['Put that back. If it is meant, say so to a person, who accepts it with selenaut run.'] : []),
    ...failures,
    ...(stress?.findings ?? []),
    ...[...new Set(allWarnings)].map((each) => `Warning: ${each}`),
  ];
  return { code: isGood ? 0 : run.error === undefined ? 1 : 2, text: finished(text.join('\n')) };
}

/** A damaged report only costs the words of a lost assertion. */
function readable(out: string): RunResult | undefined {
  try {
    return lastRun(out);
  } catch {
    return undefined;
  }
}

/** Nothing if it was interrupted before it began. With workers of our own, the run stays out of the history. */
async function runQuietly(plan: RunPlan, files: string[], interrupted: Promise<void>): Promise<RunResult | undefined> {
  const kept = { workerPool: new WorkerPool(plan, realNow(), { output: 'none' }), services: new Services() };
  try {
    const code = await new Run(plan, files, { write: ignore }, kept).execute(interrupted);
    return code === 130 ? undefined : readResults(plan.out);
  } finally {
    await kept.workerPool.close();
    await Promise.all([stopAllProcesses(), kept.services.stop()]);
  }
}

async function underStress(
  usual: RunPlan,
  files: string[],
  interrupted: Promise<void>,
): Promise<{ scope: string; findings: string[] } | 'interrupted'> {
  const plan = { ...usual, out: mkdtempSync(path.join(os.tmpdir(), 'selenaut-stress-')) };
  const trials = new SpecTrials(plan, files, ignore, 'none');
  try {
    const tests = await trials.list();
    const search = new Search(trials, tests, { seed: SEED, budgetMs: STRESS_MS, progress: ignore, notice: ignore });
    if (await Promise.race([search.run(), interrupted.then(() => true)])) return 'interrupted';
    const argumentsFor = (some: typeof tests) => [
      ...new Set(some.map(({ file }) => file)),
      ...flagWords(plan.flags, 'out'),
    ];
    const { trials: count, examined } = search.tally;
    return {
      scope: `${plural(count, 'trial')} of stress${examined < tests.length ? `, which reached ${examined} of them` : ''}`,
      findings: [...search.findings.values()].map((finding) => findingText(finding, tests, { argumentsFor, rest: [] })),
    };
  } finally {
    await trials.close();
    rmSync(plan.out, { recursive: true, force: true });
  }
}

import { holdExitCode } from '../../support/exit-code.js';
import { addChanges } from '../changes/add-changes.js';
import type { ConsoleReporter } from '../console.js';
import { writeFailureFiles } from '../failure-file.js';
import type { History } from '../history/history.js';
import { addTrends } from '../history/trends.js';
import type { RunResult, TestResult } from '../model.js';
import { exitCode } from '../totals.js';
import { writeReports } from '../write.js';
import type { RunFacts } from './events.js';
import { removeJournal } from './journal.js';

export interface FinishOptions {
  command: RunFacts['command'];
  out: string;
  history: History;
  /** Runs made while working on a test would push the nightly ones out of the history, and spoil their times. */
  entersHistory: boolean;
  terminal: ConsoleReporter;
}

/** The end of every run: compares the ledger's result with the history, writes the reports, and gives the exit code. */
export async function finishRun(run: RunResult, options: FinishOptions): Promise<number> {
  const { command, out, history, entersHistory, terminal } = options;
  addTrends(run, history);
  addChanges(run, history);
  await writeFailureFiles(run, out, ARGUMENTS_FOR[command]);
  const unrecorded = entersHistory ? await history.add(run) : undefined;
  const warnings = new Set([...history.warnings, ...(run.warnings ?? []), ...(unrecorded ? [unrecorded] : [])]);
  if (warnings.size > 0) run.warnings = [...warnings];
  for (const warning of warnings) terminal.notice(warning);
  try {
    await writeReports(run, out, () => removeJournal(out));
  } catch (error) {
    // On a full disk, the console is all that is left.
    terminal.outcome(run);
    throw error;
  }
  terminal.summary(run);
  holdExitCode(exitCode(run));
  return exitCode(run);
}

/** What follows `selenaut` to run one test alone. */
const ARGUMENTS_FOR: Record<RunFacts['command'], (test: TestResult) => string[]> = {
  run({ file, className, name, browser, isCleanUp }) {
    const pattern = `^${`${className}.${name}`.replace(/[\\^$*+?()[\]{}|]/g, '\\$&')}$`;
    return ['run', file, ...(isCleanUp ? [] : ['--grep', pattern]), '--browser', browser];
  },
  mocha: ({ file, title, isCleanUp }) => ['mocha', file, ...(isCleanUp ? [] : ['--fgrep', title])],
};

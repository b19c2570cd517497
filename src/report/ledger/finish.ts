import type { RunPlan } from '../../config/settings.js';
import { messageOf } from '../../support/errors.js';
import { holdExitCode } from '../../support/exit-code.js';
import { addChanges } from '../changes/add-changes.js';
import { foreignReports, sharesFolder, sparedWarning } from '../clear.js';
import type { ConsoleReporter } from '../console.js';
import { writeFailureFiles } from '../failure-file.js';
import type { History } from '../history/history.js';
import { addTrends } from '../history/trends.js';
import type { RunResult } from '../model.js';
import { stampTraces } from '../pages/trace-stamp.js';
import { exitCode } from '../totals.js';
import { writeReports } from '../write.js';
import type { RunCommand } from './events.js';
import { removeJournal } from './journal.js';

export interface FinishOptions {
  startedBy: RunCommand;
  out: string;
  history: History;
  /** Runs made while working on a test would push the nightly ones out of the history, and spoil their times. */
  entersHistory: boolean;
  terminal: ConsoleReporter;
  /** The project's root, if its tests store the views of page objects. */
  storeRoot?: string;
  /** The part of this run that is in the reports already. */
  earlier?: RunResult;
}

/** The end of every run: compares the ledger's result with the history, writes the reports, and gives the exit code. */
export async function finishRun(run: RunResult, options: FinishOptions): Promise<number> {
  const { startedBy, out, history, entersHistory, terminal, earlier } = options;
  addTrends(run, history);
  addChanges(run, history);
  await writeFailureFiles(run, out, startedBy);
  await stampTraces(run, out);
  const whole = earlier ? (await import('../merge.js')).continueRun(earlier, run) : run;
  const unrecorded = entersHistory ? await history.add(whole, run) : undefined;
  const untidy = options.storeRoot === undefined ? undefined : await tidyPageStore(options.storeRoot, whole);
  const spared = sharesFolder(startedBy.command) ? await foreignReports(out) : [];
  const warnings = new Set([
    ...history.warnings,
    ...(whole.warnings ?? []),
    ...[unrecorded, untidy].flatMap((text) => text ?? []),
    ...spared.map((name) => sparedWarning(out, name)),
  ]);
  if (warnings.size > 0) whole.warnings = [...warnings];
  for (const warning of warnings) terminal.notice(warning);
  try {
    await writeReports(whole, out, { spared, onResultsWritten: () => removeJournal(out) });
  } catch (error) {
    // On a full disk, the console is all that is left.
    terminal.outcome(run);
    throw error;
  }
  terminal.summary(run);
  terminal.annotate(run);
  holdExitCode(exitCode(run));
  return exitCode(run);
}

export function storeRootOf({ root, variants }: RunPlan): string | undefined {
  return variants.some(({ settings }) => settings.pages.store) ? root : undefined;
}

/** Gives a warning if it cannot. */
async function tidyPageStore(root: string, { startedAt }: RunResult): Promise<string | undefined> {
  const { tidyStore } = await import('../page-store/tidy.js');
  try {
    return tidyStore(root, Date.parse(startedAt));
  } catch (error) {
    return `Old views of page objects could not be removed: ${messageOf(error)}`;
  }
}

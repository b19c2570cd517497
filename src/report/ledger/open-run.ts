import type { RunPlan } from '../../config/settings.js';
import { holdExitCode } from '../../support/exit-code.js';
import { clearReports } from '../clear.js';
import { reportCommand } from '../commands.js';
import { lockFolder } from '../lock.js';
import type { RunEvents, RunFacts } from './events.js';
import { keepJournal, removeJournal } from './journal.js';
import { factsOf, Ledger } from './ledger.js';

const ENDED_EARLY = 'The process ended before the run had. To write the reports of what had finished:';

export interface OpenRun {
  ledger: Ledger;
  /** Frees the report folder. */
  close(): void;
}

/** The start of every run that writes reports: takes the folder, clears it, and begins the journal and the ledger. */
export async function openRun(
  plan: RunPlan,
  command: RunFacts['command'],
  startedAt: number,
  events: RunEvents,
  { keepsReports = false } = {},
): Promise<OpenRun> {
  const unlock = lockFolder(plan.out);
  // Yesterday's green report must not outlive a run that cannot start.
  if (!keepsReports)
    await clearReports(plan.out, command).catch((error: unknown) => {
      unlock();
      throw error;
    });
  holdExitCode(() => ({ code: 2, reason: `${ENDED_EARLY} ${reportCommand(plan)}` }));
  const closeJournal = keepJournal(events, plan.out);
  const ledger = new Ledger(events);
  events.emit({ type: 'facts', facts: factsOf(plan, command, startedAt) });
  const close = () => {
    closeJournal();
    // A run that could not start, or a dry run, has nothing to report later.
    if (ledger.tests.every(({ attempts }) => attempts.length === 0)) removeJournal(plan.out);
    unlock();
  };
  return { ledger, close };
}

import path from 'node:path';
import type { HistorySettings } from '../../config/settings.js';
import { checkOurs, sharesFolder } from '../clear.js';
import { ConsoleReporter } from '../console.js';
import { JOURNAL_FILE } from '../folder.js';
import { History } from '../history/history.js';
import { lockFolder } from '../lock.js';
import { checkResults } from '../read.js';
import { finishRun } from './finish.js';
import { readJournal } from './journal.js';

/** Writes the reports of a run that was killed, from its journal. Gives that run's exit code. */
export async function recoverReports(out: string, history: HistorySettings | undefined): Promise<number> {
  const unlock = lockFolder(out, 'Its reports will be there when it has ended.');
  try {
    const journal = readJournal(out);
    if (!sharesFolder(journal?.startedBy.command)) await checkOurs(out);
    // The run has just ended after all.
    if (!journal) return 0;
    return await finishRun(checkResults(journal.run, path.join(out, JOURNAL_FILE)), {
      startedBy: journal.startedBy,
      out,
      history: new History(history),
      entersHistory: true,
      terminal: new ConsoleReporter({ out, root: process.cwd() }),
    });
  } finally {
    unlock();
  }
}

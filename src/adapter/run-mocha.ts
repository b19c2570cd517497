// The main process of `selenaut mocha`: it runs the project's Mocha, and writes the reports.
import type { Flags } from '../config/flags.js';
import { loadPlan } from '../config/load.js';
import { checkOneVariant } from '../config/lookup.js';
import type { RunPlan } from '../config/settings.js';
import { ConsoleReporter } from '../report/console.js';
import { History } from '../report/history/history.js';
import { RunEvents } from '../report/ledger/events.js';
import { finishRun, storeRootOf } from '../report/ledger/finish.js';
import { removeJournal } from '../report/ledger/journal.js';
import { baseUrlsOf } from '../report/ledger/ledger.js';
import { openRun } from '../report/ledger/open-run.js';
import { preloadReporters } from '../report/write.js';
import { currentCommit } from '../runner/commit.js';
import { Services } from '../runner/services.js';
import { stopAllProcesses } from '../session/process-group.js';
import { SetupError } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import { withoutSelection } from './mocha-args.js';
import { MochaEvents } from './mocha-events.js';
import { launchMocha, movedBrowsers } from './mocha-process.js';

export interface MochaRunOptions {
  flags: Flags;
  steady: boolean;
  /** Mocha's own. */
  args: string[];
  interrupted: Promise<void>;
}

/** Gives the exit code. */
export async function runMocha(options: MochaRunOptions, events = new RunEvents()): Promise<number> {
  const { flags } = options;
  const startedAt = realNow();
  // Loading the plan reads .env, which the suite does not expect unless it reads that itself.
  const env = { ...process.env };
  const loaded = loadPlan(flags);
  checkOneVariant(loaded, 'selenaut mocha');
  // Standard output and each test's line are for Mocha's reporter, which a program may be reading.
  const terminal = new ConsoleReporter({ ...loaded, write: (text) => process.stderr.write(text) });
  events.subscribe((event) => {
    if (event.type === 'browser') terminal.browser(event.info);
    if (event.type === 'notice') terminal.notice(event.text);
  });
  const services = new Services();
  const { ledger, close } = await openRun(loaded, 'mocha', startedAt, events);
  try {
    const plan = await startServers(loaded, services, flags);
    const mochaArgs = [...(options.steady ? ['--steady'] : []), ...withoutSelection(options.args)];
    events.emit({ type: 'facts', facts: { baseUrls: baseUrlsOf(plan), mochaArgs } });
    const commitNoted = currentCommit(plan.root).then((commit) => events.emit({ type: 'facts', facts: { commit } }));
    void preloadReporters();
    const mocha = new MochaEvents(plan, ledger, flags.browser);
    const exit = await launchMocha({ ...options, plan, env, sendsSteps: events.wantsSteps, onMessage: mocha.receive });
    await commitNoted;
    if (!mocha.loaded && mocha.hasBegunLoading && exit.code === 0)
      throw new SetupError('Mocha ended while it was loading the suite, so no test has run.');
    if (!mocha.loaded && exit.signal && !exit.wasInterrupted)
      terminal.notice(`Mocha died: it was ended by ${exit.signal}.`);
    // As after --version or a mistake in Mocha's arguments. A dry run's passes say nothing of the application.
    if (!mocha.loaded || mocha.loaded.isDryRun) {
      removeJournal(plan.out);
      return exit.code;
    }
    mocha.end(exit);
    const history = new History(plan.history);
    const code = await finishRun(ledger.result(), {
      startedBy: ledger.startedBy,
      out: plan.out,
      history,
      entersHistory: true,
      terminal,
      storeRoot: storeRootOf(plan),
    });
    if (code === 0 || (exit.code === 0 && mocha.loaded.passesOnFailure)) return 0;
    // Mocha's own code counts the failures.
    return exit.code || code;
  } finally {
    close();
    await Promise.all([stopAllProcesses(), services.stop()]);
  }
}

async function startServers(plan: RunPlan, services: Services, flags: Flags): Promise<RunPlan> {
  const browsers = movedBrowsers(plan, flags);
  const [served] = await Promise.all([services.startWebServers(plan), services.startGrids(plan, browsers)]);
  return services.withGrids(served);
}

import { type RunPlan, stoppingAtPauses } from '../config/settings.js';
import { ConsoleReporter } from '../report/console.js';
import { History } from '../report/history/history.js';
import { RunEvents } from '../report/ledger/events.js';
import { finishRun, storeRootOf } from '../report/ledger/finish.js';
import { baseUrlsOf, type Ledger } from '../report/ledger/ledger.js';
import { openRun } from '../report/ledger/open-run.js';
import type { MochaReporter } from '../report/mocha-reporter.js';
import type { RunResult } from '../report/model.js';
import { preloadReporters } from '../report/write.js';
import { stopAllProcesses } from '../session/process-group.js';
import { isAttended } from '../support/environment.js';
import { ignore, SetupError } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import { currentCommit } from './commit.js';
import type { Reporters } from './hooks/reporters.js';
import type { RunHooks } from './hooks/run-hooks.js';
import { batchesOf, splitLong } from './schedule/batches.js';
import { browsersInUse, checkCapacity, localWorkers } from './schedule/capacity.js';
import { Outages } from './schedule/outages.js';
import { Scheduler } from './schedule/scheduler.js';
import { filesOfVariants, namedLines } from './schedule/spec-files.js';
import { planTests } from './schedule/test-list.js';
import { WorkerPool } from './schedule/worker-pool.js';
import { Services } from './services.js';

export interface RunOptions {
  /** No test starts once this many have failed. */
  bail?: number;
  /** A Mocha reporter, and its `key=value` options. */
  reporter?: string;
  reporterOption?: string[];
  /** Of the tests that the plan has, only those with these ids run. */
  only?: Set<string>;
  /** Gets what would go to the console. */
  write?: (text: string) => void;
}

/** One run of `selenaut run`, from the plan to the reports. */
export class Run {
  /** Subscribe before `execute`. */
  readonly events = new RunEvents();
  readonly #startedAt = realNow();
  readonly #console: ConsoleReporter;
  readonly #workerPool: WorkerPool;
  readonly #services: Services;
  #history = new History(undefined);
  #commitNoted?: Promise<void>;
  #mochaReporter?: MochaReporter;
  #hooks?: RunHooks;
  #reporters?: Reporters;
  #isPlanned = false;
  #scheduler?: Scheduler;
  #isInterrupted = false;

  /** `named` are the files given on the command line. What is `kept` outlasts the run. */
  constructor(
    private plan: RunPlan,
    private readonly named: string[],
    private readonly options: RunOptions,
    private readonly kept?: { workerPool: WorkerPool; services: Services },
  ) {
    // Standard output is for Mocha's reporter, which a program may be reading.
    const write = options.reporter === undefined ? options.write : (text: string) => void process.stderr.write(text);
    this.#console = new ConsoleReporter({ ...plan, write });
    this.#console.follow(this.events);
    this.#workerPool = kept?.workerPool ?? new WorkerPool(plan, this.#startedAt);
    this.#services = kept?.services ?? new Services();
  }

  /** Gives the exit code. When `interrupted` resolves, it reports what it has. */
  async execute(interrupted: Promise<void>): Promise<number> {
    const { emit } = this.events;
    const { ledger, close } = await openRun(this.plan, 'run', this.#startedAt, this.events);
    this.#workerPool.on('news', emit);
    // Workers that are kept started their browsers in an earlier run.
    for (const info of this.#workerPool.browsers.values()) emit({ type: 'browser', info });
    try {
      await Promise.race([this.#runTests(ledger), interrupted.then(() => (this.#isInterrupted = true))]);
      this.#scheduler?.stop();
      const stopping = this.#workerPool.stopFrom();
      // Workers are torn down before the run is.
      const failures = this.#hooks ? await stopping.then(() => this.#hooks!.tearDown()) : [];
      for (const text of failures) emit({ type: 'problem', text });
      if (!this.#isPlanned) return 130;
      const { run, code } = await this.#finish(ledger);
      await stopping;
      await this.#endReporters(run);
      return code;
    } finally {
      this.#scheduler?.stop();
      await this.#workerPool.stopFrom();
      for (const text of (await this.#hooks?.tearDown()) ?? []) emit({ type: 'notice', text });
      this.#workerPool.off('news', emit);
      close();
      // Also ends a server that is still starting.
      if (!this.kept) await Promise.all([stopAllProcesses(), this.#services.stop()]);
    }
  }

  async #runTests(ledger: Ledger): Promise<void> {
    const { plan } = this;
    const { emit } = this.events;
    const files = filesOfVariants(plan, this.named);
    const allFiles = [...new Set(files.flat())];
    const splits = allFiles.length > 0 && plan.variants.some(({ settings }) => settings.splitClasses);
    const early = Math.min(plan.workers ?? localWorkers(), localWorkers(), splits ? Infinity : allFiles.length);
    for (let index = 0; index < early; index++) this.#workerPool.at(index, true);
    const servers = allFiles.length > 0 ? this.#services.startWebServers(plan) : undefined;
    servers?.catch(ignore);

    const listing =
      allFiles.length > 0
        ? this.#workerPool.list(allFiles, namedLines(plan, this.named))
        : { tests: [], hasSessionFactory: false, hasRunParts: false };
    this.#commitNoted = currentCommit(plan.root).then((commit) => emit({ type: 'facts', facts: { commit } }));
    this.#history = new History(plan.history);
    const [listed] = await Promise.all([listing, this.#loadMochaReporter()]);
    const list = planTests(plan, files, listed.tests, this.#history);
    const { only } = this.options;
    if (only) list.tests = list.tests.filter(({ result }) => only.has(result.id));
    emit({ type: 'planned', tests: list.tests.map(({ result }) => [result.id, result]) });
    emit({ type: 'facts', facts: { shard: list.shard } });
    this.#isPlanned = true;
    const browsers = browsersInUse(plan, list.tests);
    const capacity = this.#services
      .startGrids(plan, browsers)
      .then((located) => checkCapacity(located, listed.hasSessionFactory));
    const [suitable, served = plan] = await Promise.all([capacity, servers]);
    this.plan = this.#services.withGrids(served);
    emit({ type: 'facts', facts: { baseUrls: baseUrlsOf(this.plan, list.tests) } });
    if (listed.hasRunParts) await this.#setUpRun();
    if (this.#isInterrupted) return;

    // Classes that share one browser state must meet it in one worker.
    const sharesState = plan.variants.some(({ settings }) => settings.isolation === 'none');
    const wanted = plan.workers ?? (sharesState ? 1 : suitable);
    const batches = splitLong(batchesOf(list.tests.filter(({ facts }) => !facts.skip)), wanted, plan);
    const workers = Math.max(1, Math.min(wanted, batches.length));
    void this.#workerPool.stopFrom(workers);
    if (workers === 1 && !this.kept && isAttended()) this.plan = stoppingAtPauses(this.plan);
    const [waitMs, usesGrid] = [plan.waitIfDownMs, browsers.some(({ grid }) => grid && !grid.autoStart)];
    const outages = waitMs === undefined ? undefined : new Outages(this.events, { waitMs, usesGrid });
    const options = { bail: this.options.bail, runData: this.#hooks?.data, outages };
    this.#scheduler = new Scheduler(this.plan, batches, this.#workerPool, ledger, options);
    this.#console.header({ baseUrls: baseUrlsOf(this.plan, list.tests), testCount: list.tests.length, workers });
    if (list.isNarrowedByOnly) emit({ type: 'notice', text: 'Only the tests marked "only" run.' });
    for (const text of [...this.#history.warnings, ...(ledger.result().warnings ?? [])]) emit({ type: 'notice', text });
    for (const { facts, result } of list.tests)
      if (facts.skip) emit({ type: 'skipped', test: result.id, reason: result.skipReason });
    void preloadReporters();
    await this.#scheduler.run(workers);
  }

  /** Only now do the extensions load in this process. */
  async #setUpRun(): Promise<void> {
    const [{ RunHooks }, { Reporters }, { forgetModules }] = await Promise.all([
      import('./hooks/run-hooks.js'),
      import('./hooks/reporters.js'),
      import('../extensions/modules.js'),
    ]);
    if (this.#isInterrupted) return;
    if (this.kept) forgetModules();
    this.#hooks = new RunHooks();
    this.#reporters = new Reporters(this.plan, this.#hooks.reporters);
    this.#reporters.follow(this.events);
    await this.#hooks.setUp(this.plan.variants.map(({ settings }) => settings));
  }

  async #endReporters(run: RunResult): Promise<void> {
    const failures = (await this.#reporters?.end(run)) ?? [];
    await this.#mochaReporter?.report(run);
    if (failures.length > 0) throw new SetupError(failures.join('\n'));
  }

  async #loadMochaReporter(): Promise<void> {
    const { reporter, reporterOption = [] } = this.options;
    if (reporter === undefined) return;
    const { MochaReporter } = await import('../report/mocha-reporter.js');
    this.#mochaReporter = new MochaReporter(reporter, reporterOption, this.plan);
  }

  async #finish(ledger: Ledger): Promise<{ run: RunResult; code: number }> {
    const { emit } = this.events;
    await this.#commitNoted;
    emit({ type: 'ended', isInterrupted: this.#isInterrupted });
    for (const text of (await this.#reporters?.flush(ledger.tests)) ?? []) emit({ type: 'problem', text });
    const { atFailure, slowMs, fromRow } = this.plan.variants[0].settings.debug;
    const run = ledger.result();
    const code = await finishRun(run, {
      startedBy: { command: 'run' },
      out: this.plan.out,
      history: this.#history,
      entersHistory: !(this.kept || atFailure || slowMs || fromRow),
      terminal: this.#console,
      storeRoot: storeRootOf(this.plan),
    });
    return { run, code };
  }
}

import { randomUUID } from 'node:crypto';
import { expiryWarning } from '../config/quarantine.js';
import { type RunPlan, stoppingAtPauses } from '../config/settings.js';
import { addChanges } from '../report/changes/add-changes.js';
import { ConsoleReporter } from '../report/console.js';
import { writeFailureFiles } from '../report/failure-file.js';
import { History } from '../report/history/history.js';
import { addTrends } from '../report/history/trends.js';
import type { MochaReporter } from '../report/mocha-reporter.js';
import { RESULTS_VERSION, type RunResult, type TestResult } from '../report/model.js';
import { exitCode } from '../report/totals.js';
import { clearReports, preloadReporters, writeReports } from '../report/write.js';
import { stopAllProcesses } from '../session/process-group.js';
import { isAttended } from '../support/environment.js';
import { ignore, SetupError } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import { currentCommit } from './commit.js';
import type { Reporters } from './hooks/reporters.js';
import type { RunHooks } from './hooks/run-hooks.js';
import { batchesOf, splitLong } from './schedule/batches.js';
import { browsersInUse, checkCapacity, localWorkers } from './schedule/capacity.js';
import { Results } from './schedule/results.js';
import { Scheduler } from './schedule/scheduler.js';
import { namedLines, specFiles } from './schedule/spec-files.js';
import { planTests, type TestList } from './schedule/test-list.js';
import { WorkerPool } from './schedule/worker-pool.js';
import { Services } from './services.js';

export interface RunOptions {
  /** No test starts once this many have failed. */
  bail?: number;
  /** A Mocha reporter, and its `key=value` options. */
  reporter?: string;
  reporterOption?: string[];
  /** Gets what would go to the console. */
  write?: (text: string) => void;
}

/** One run of `selenaut run`, from the plan to the reports. */
export class Run {
  readonly #startedAt = realNow();
  readonly #console: ConsoleReporter;
  readonly #workerPool: WorkerPool;
  readonly #services: Services;
  readonly #warnings = new Set<string>();
  #history = new History(undefined);
  #commit?: Promise<string | undefined>;
  #mochaReporter?: MochaReporter;
  #hooks?: RunHooks;
  #reporters?: Reporters;
  #list?: TestList;
  #results?: Results;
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
    this.#workerPool = kept?.workerPool ?? new WorkerPool(plan, this.#startedAt);
    this.#services = kept?.services ?? new Services();
  }

  /** Gives the exit code. When `interrupted` resolves, it reports what it has. */
  async execute(interrupted: Promise<void>): Promise<number> {
    const notice = (text: string) => this.#console.notice(text);
    this.#workerPool.on('notice', notice);
    try {
      await Promise.race([this.#runTests(), interrupted.then(() => (this.#isInterrupted = true))]);
      this.#scheduler?.stop();
      const stopping = this.#workerPool.stopFrom();
      // Workers are torn down before the run is.
      const failures = this.#hooks ? await stopping.then(() => this.#hooks!.tearDown()) : [];
      const run = await this.#outcome(failures);
      if (!run) return 130;
      await this.#record(run);
      await writeReports(run, this.plan.out);
      await stopping;
      this.#console.summary(run);
      await this.#endReporters(run);
      return exitCode(run);
    } finally {
      this.#scheduler?.stop();
      await this.#workerPool.stopFrom();
      (await this.#hooks?.tearDown())?.forEach(notice);
      this.#workerPool.off('notice', notice);
      // Also ends a server that is still starting.
      if (!this.kept) await Promise.all([stopAllProcesses(), this.#services.stop()]);
    }
  }

  async #runTests(): Promise<void> {
    const { plan } = this;
    // Yesterday's green report must not outlive a run that cannot start.
    const cleared = clearReports(plan.out);
    const files = await Promise.resolve()
      .then(() => plan.variants.map(({ settings }) => specFiles(settings, this.named)))
      .finally(() => cleared);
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
    this.#commit = currentCommit(plan.root);
    this.#history = new History(plan.history);
    const [listed] = await Promise.all([listing, this.#loadMochaReporter()]);
    const list = (this.#list = planTests(plan, files, listed.tests, this.#history));
    const results = (this.#results = new Results(list.tests, this.#console, this.#workerPool.browsers, (test) =>
      this.#reporters?.result(test),
    ));
    const browsers = browsersInUse(plan, list.tests);
    const capacity = this.#services
      .startGrids(plan, browsers)
      .then((located) => checkCapacity(located, listed.hasSessionFactory));
    const [suitable, served = plan] = await Promise.all([capacity, servers]);
    this.plan = this.#services.withGrids(served);
    if (listed.hasRunParts) await this.#setUpRun();
    if (this.#isInterrupted) return;

    // Classes that share one browser state must meet it in one worker.
    const sharesState = plan.variants.some(({ settings }) => settings.isolation === 'none');
    const wanted = plan.workers ?? (sharesState ? 1 : suitable);
    const batches = splitLong(batchesOf(list.tests.filter(({ facts }) => !facts.skip)), wanted, plan);
    const workers = Math.max(1, Math.min(wanted, batches.length));
    void this.#workerPool.stopFrom(workers);
    if (workers === 1 && !this.kept && isAttended()) this.plan = stoppingAtPauses(this.plan);
    this.#scheduler = new Scheduler(this.plan, batches, this.#workerPool, results, {
      bail: this.options.bail,
      runData: this.#hooks?.data,
      notice: (text) => this.#console.notice(text),
    });
    this.#console.header({ baseUrls: this.#baseUrls(), testCount: list.tests.length, workers });
    if (list.isNarrowedByOnly) this.#console.notice('Only the tests marked "only" run.');
    this.#history.warnings.forEach((warning) => this.#warn(warning));
    for (const { quarantine } of results.all) if (quarantine?.expired) this.#warn(expiryWarning(quarantine));
    for (const { facts, result } of list.tests) if (facts.skip) this.#console.test(result);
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

  async #record(run: RunResult): Promise<void> {
    run.commit = await this.#commit;
    addTrends(run, this.#history);
    addChanges(run, this.#history);
    await writeFailureFiles(run, this.plan.out, argumentsFor);
    // Runs made while working on a test would push the nightly ones out, and spoil their times.
    const { atFailure, slowMs, fromRow } = this.plan.variants[0].settings.debug;
    const warning = this.kept || atFailure || slowMs || fromRow ? undefined : await this.#history.add(run);
    if (warning) this.#warn(warning);
    if (this.#warnings.size > 0) run.warnings = [...this.#warnings];
  }

  #warn(text: string): void {
    this.#warnings.add(text);
    this.#console.notice(text);
  }

  async #outcome(hookFailures: string[]): Promise<RunResult | undefined> {
    if (!this.#list || !this.#results) return undefined;
    this.#results.abandon(this.#list.tests, 'the run was interrupted');
    const tests = this.#results.all;
    const problems = [
      ...(this.#scheduler?.problems ?? []),
      ...new Set(this.#workerPool.strays),
      ...hookFailures,
      ...((await this.#reporters?.flush(tests)) ?? []),
    ];
    return {
      version: RESULTS_VERSION,
      id: randomUUID().slice(0, 13),
      build: this.plan.build,
      ...(this.plan.failOnFlaky && { failOnFlaky: true }),
      startedAt: new Date(this.#startedAt).toISOString(),
      durationMs: realNow() - this.#startedAt,
      baseUrls: this.#baseUrls(),
      browsers: [...this.#workerPool.browsers.values()]
        .filter(({ alias }) => tests.some((test) => test.browser === alias))
        .sort((a, b) => a.alias.localeCompare(b.alias)),
      shard: this.#list.shard,
      ...(this.#isInterrupted && { interrupted: true }),
      ...(problems.length > 0 && { error: problems.join('\n') }),
      tests,
    };
  }

  #baseUrls(): string[] {
    return [...new Set(this.plan.variants.flatMap(({ settings }) => settings.baseUrl ?? []))];
  }
}

function argumentsFor({ file, className, name, browser, isCleanUp }: TestResult): string[] {
  const pattern = `^${`${className}.${name}`.replace(/[\\^$*+?()[\]{}|]/g, '\\$&')}$`;
  return ['run', file, ...(isCleanUp ? [] : ['--grep', pattern]), '--browser', browser];
}

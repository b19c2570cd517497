// Selenaut under Mocha's own command line: one process, one variant, Mocha's reporters.
import { inspect } from 'node:util';
import type Mocha from 'mocha';
import { loadPlan } from '../config/load.js';
import { quarantineOf } from '../config/quarantine.js';
import { type RunPlan, type Settings, stoppingAtPauses } from '../config/settings.js';
import { redact } from '../log/secrets.js';
import { mochawesomeContext } from '../report/context.js';
import { formatAttempt } from '../report/failure-text.js';
import type { Attempt, BrowserInfo } from '../report/model.js';
import { redactRow } from '../report/redact.js';
import { isAttended } from '../support/environment.js';
import { messageOf, SetupError, toError, withStack } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import type { Executor } from './collect/interface.js';
import { type Group, Skip, type TestDefinition } from './definition.js';
import { BrowserPool } from './execute/browser-pool.js';
import { TestEnvironment } from './execute/environment.js';
import { Lifecycle } from './execute/lifecycle.js';
import { FolderNames } from './folders.js';
import { RunHooks, type RunData } from './hooks/run-hooks.js';
import { WorkerHooks } from './hooks/worker-hooks.js';
import { Services } from './services.js';

const UNCAUGHT = ['uncaughtException', 'unhandledRejection'] as const;

/** For a caller that has the plan, with its servers started, and writes the reports. */
export interface PlainMochaOptions {
  plan?: RunPlan;
  folders?: FolderNames;
  onBrowser?: (info: BrowserInfo) => void;
  onAttempts?: (test: Mocha.Runnable, attempts: Attempt[]) => void;
}

export class PlainMocha implements Executor {
  #environment?: Promise<TestEnvironment>;
  #plan?: RunPlan;
  #runData: RunData = {};
  readonly #late: string[] = [];
  readonly #lifecycle = new Lifecycle();
  readonly #folders: FolderNames;
  readonly #runHooks = new RunHooks();
  readonly #workerHooks = new WorkerHooks(Number(process.env.MOCHA_WORKER_ID ?? 0) + 1);
  readonly #services = new Services();
  readonly #pool = new BrowserPool({
    locate: async (browser) => (await this.#services.startGrids(this.#plan!, [browser]))[0]!,
    browser: (info) => this.options.onBrowser?.(info),
    notice: (text) => console.error(redact(text)),
  });

  constructor(private readonly options: PlainMochaOptions = {}) {
    this.#folders = options.folders ?? new FolderNames();
  }

  start(): Promise<TestEnvironment> {
    return (this.#environment ??= (async () => {
      const served = this.options.plan ?? (await this.#serve());
      const plan = isAttended() ? stoppingAtPauses(served) : served;
      this.#plan = plan;
      const environment = await TestEnvironment.create(plan.variants[0].settings, this.#pool, plan.out, realNow());
      if (environment.extensions.runParts.length > 0) await this.#setUpRun(environment.settings);
      return environment;
    })().catch((error: unknown) => this.#abandonStart(error)));
  }

  /** Mocha calls no global tear-down after a failed set-up, and a server would keep it from ending. */
  async #abandonStart(error: unknown): Promise<never> {
    await this.#services.stop();
    return withoutStack(error);
  }

  /** Under --parallel, the main process has run `setUpRun`, and its workers inherit the data. */
  async #setUpRun(settings: Settings): Promise<void> {
    const inherited = process.env.MOCHA_WORKER_ID && process.env.SELENAUT_RUN_DATA;
    try {
      if (!inherited) await this.#runHooks.setUp([settings]);
      process.env.SELENAUT_RUN_DATA = inherited || JSON.stringify(this.#runHooks.data);
      this.#runData = JSON.parse(process.env.SELENAUT_RUN_DATA) as RunData;
    } catch (error) {
      const failures = await this.#tearDownHooks();
      throw new SetupError([messageOf(error), ...failures].join('\n'));
    }
  }

  async #tearDownHooks(): Promise<string[]> {
    const ofWorker = await this.#workerHooks.tearDown().then(
      () => [],
      (error) => [messageOf(error)],
    );
    return [...ofWorker, ...(await this.#runHooks.tearDown())];
  }

  #serve(): Promise<RunPlan> {
    const plan = loadPlan({ config: process.env.SELENAUT_CONFIG, job: process.env.SELENAUT_JOB });
    return this.#services.startWebServers({ ...plan, variants: [plan.variants[0]] });
  }

  async stop(): Promise<void> {
    await Promise.all([
      this.#environment?.then(
        (environment) => environment.close(),
        () => {},
      ),
      this.#pool.close(),
    ]);
    this.#late.push(...(await this.#tearDownHooks()));
    await this.#services.stop();
    if (this.#late.length > 0) withoutStack(new SetupError(this.#late.join('\n\n')));
  }

  async runTest(definition: TestDefinition, test: Mocha.Runnable): Promise<void> {
    const environment = await this.start();
    // Not at the start, since the main process of --parallel is no worker.
    await this.#workerHooks.setUp(environment.settings, environment.extensions, this.#runData).catch(withoutStack);
    const { className, name, browser } = definition.facts;
    const folder = this.#folders.claim(className, name, browser);
    const attempts: Attempt[] = [];
    const run = () =>
      this.#lifecycle.runTest(
        environment,
        definition,
        {
          folder,
          attempts: attempts.length,
          failures: attempts.filter(({ status }) => status === 'failed').length,
          expectsMore: true,
        },
        {
          attempt: (attempt) => attempts.push(attempt),
          late: ({ message, stack }) =>
            this.#late.push(redact(`${className}.${name} failed after it had ended:\n${message}\n${stack}`)),
        },
      );
    const outcome = await this.#guarded(async () => {
      const first = await run();
      return !(first instanceof Skip) && first.status === 'infrastructure' ? run() : first;
    });
    this.options.onAttempts?.(test, attempts);
    // Skipping on a retry does not undo a failure.
    const verdict = outcome instanceof Skip ? attempts.findLast(({ status }) => status === 'failed') : outcome;
    if (!verdict || verdict.expectedFailure !== undefined) return test.skip();
    // Where mochawesome's own reporter looks.
    (test as { context?: unknown }).context = mochawesomeContext(attempts);
    test.title = redactRow(test.title);
    const failed = attempts.findLast(({ status }) => status === 'failed');
    // Mocha has no word for it, and a plain tick would hide it.
    if (verdict.status === 'passed' && failed) test.title += ` (flaky: passed on attempt ${attempts.length})`;
    const fault = verdict.status !== 'passed' ? verdict : this.#plan!.failOnFlaky ? failed : undefined;
    if (!fault) return;
    const quarantine = quarantineOf(
      environment.settings.quarantine,
      definition.facts,
      browser ?? environment.settings.browser,
    );
    if (quarantine && !quarantine.expired) return test.skip();
    throw asError(fault, environment);
  }

  async endGroup(group: Group): Promise<void> {
    const environment = await this.#environment?.catch(() => undefined);
    const failed =
      environment &&
      (await this.#guarded(() =>
        this.#lifecycle.endGroup(environment, group, (name) => this.#folders.claim(group.name, name)),
      ));
    if (failed) throw asError(failed.attempt, environment);
  }

  /** Mocha would answer an uncaught error by starting the next test, while this one has yet to clean up. */
  async #guarded<T>(work: () => Promise<T>): Promise<T> {
    const blame = (error: unknown) => void this.#lifecycle.blame(error);
    const theirs = UNCAUGHT.map((event) => process.listeners(event as 'uncaughtException'));
    for (const event of UNCAUGHT) process.removeAllListeners(event).on(event, blame);
    try {
      return await work().catch(withoutStack);
    } finally {
      for (const [at, event] of UNCAUGHT.entries()) {
        process.off(event, blame);
        for (const listener of theirs[at]!) process.on(event, listener);
      }
    }
  }
}

function asError(attempt: Attempt, { out, settings }: TestEnvironment): Error {
  const message = formatAttempt(attempt, { out, root: settings.root });
  return withStack(new Error(message), `Error: ${message}`);
}

export function withoutStack(error: unknown): never {
  if (!(error instanceof SetupError)) throw toError(error);
  const message = redact(error.message);
  error.message = message;
  // Mocha prints what it cannot handle with console.error.
  Reflect.set(error, inspect.custom, () => message);
  throw withStack(error, message);
}

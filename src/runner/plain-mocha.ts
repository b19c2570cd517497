// Selenaut under Mocha's own command line: one process, one variant, Mocha's reporters.
import { inspect } from 'node:util';
import type Mocha from 'mocha';
import { flagsOfEnvironment, loadPlan } from '../config/load.js';
import { type RunPlan, type Settings, stoppingAtPauses } from '../config/settings.js';
import { redact } from '../log/secrets.js';
import { mochawesomeContext } from '../report/context.js';
import { formatAttempt } from '../report/failure-text.js';
import {
  type RunEvent,
  RunEvents,
  type RunNews,
  sinkFor,
  type TestEvent,
  type TestSink,
} from '../report/ledger/events.js';
import { Ledger } from '../report/ledger/ledger.js';
import { lockFolder } from '../report/lock.js';
import type { TestResult } from '../report/model.js';
import { redactRow } from '../report/redact.js';
import { failsRun } from '../report/totals.js';
import { isAttended } from '../support/environment.js';
import { ignore, messageOf, SetupError, toError, withStack } from '../support/errors.js';
import { exitSoon } from '../support/exit-code.js';
import { realNow } from '../support/real-time.js';
import type { Executor } from './collect/interface.js';
import type { Group, TestDefinition } from './definition.js';
import { BrowserPool } from './execute/browser-pool.js';
import { TestEnvironment } from './execute/environment.js';
import { Lifecycle } from './execute/lifecycle.js';
import { FolderNames } from './folders.js';
import { hasHookAskedToExit } from './hooks/hook-stack.js';
import { RunHooks, type RunData } from './hooks/run-hooks.js';
import { WorkerHooks } from './hooks/worker-hooks.js';
import { resultFor } from './planned-result.js';
import { isMochaWorker } from './project-mocha.js';
import { Services } from './services.js';

const UNCAUGHT = ['uncaughtException', 'unhandledRejection'] as const;

/** `selenaut mocha`, which has started the plan's servers, and writes the reports from the events. */
export interface MochaHost {
  plan: RunPlan;
  folders: FolderNames;
  sendsSteps: boolean;
  keyOf(test: Mocha.Runnable): string;
  send(event: TestEvent | RunNews): void;
  /** The events have told this test's outcome, or this error, so what Mocha says of it is no news. */
  markSent(subject: Mocha.Runnable | Error): void;
}

export class PlainMocha implements Executor {
  #environment?: Promise<TestEnvironment>;
  #plan?: RunPlan;
  #runData: RunData = {};
  #unlock: () => void = ignore;
  /** Failures that came when Mocha could no longer be told. */
  readonly #untold: string[] = [];
  readonly #ledger = new Ledger(new RunEvents());
  /** The key of each group's latest test. */
  readonly #lastTests = new Map<Group, string>();
  readonly #lifecycle = new Lifecycle();
  readonly #folders: FolderNames;
  readonly #runHooks = new RunHooks();
  readonly #workerHooks = new WorkerHooks(Number(process.env.MOCHA_WORKER_ID ?? 0) + 1);
  readonly #services = new Services();
  readonly #pool = new BrowserPool({
    locate: async (browser) => (await this.#services.startGrids(this.#plan!, [browser]))[0]!,
    browser: (info) => this.#send({ type: 'browser', info }),
    notice: (text) => this.#send({ type: 'notice', text }),
  });

  constructor(private readonly host?: MochaHost) {
    this.#folders = host?.folders ?? new FolderNames();
    if (!host) this.#ledger.events.subscribe((event) => this.#tellUser(event));
  }

  get hasUntoldFailure(): boolean {
    return this.#untold.length > 0;
  }

  start(): Promise<TestEnvironment> {
    return (this.#environment ??= (async () => {
      const served = this.host?.plan ?? (await this.#serve());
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
    this.#unlock();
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
    const plan = loadPlan(flagsOfEnvironment());
    // Under --parallel, the main process has it.
    if (!isMochaWorker())
      this.#unlock = lockFolder(
        plan.out,
        'Wait for it to end, or choose a job with another "out" through SELENAUT_JOB.',
      );
    return this.#services.startWebServers({ ...plan, variants: [plan.variants[0]] });
  }

  /** Waits for what tests have left running, and throws the failures that Mocha has not heard of. */
  async settle(): Promise<void> {
    await this.#guarded(() => this.#lifecycle.leftovers.settle());
    this.#throwUntold();
  }

  async stop(): Promise<void> {
    await this.#guarded(() => this.#lifecycle.leftovers.settle());
    await Promise.all([this.#environment?.then((environment) => environment.close(), ignore), this.#pool.close()]);
    for (const text of await this.#tearDownHooks()) this.#send({ type: 'problem', text });
    await this.#services.stop();
    this.#unlock();
    if (hasHookAskedToExit()) exitSoon();
    this.#throwUntold();
  }

  async runTest(definition: TestDefinition, test: Mocha.Runnable): Promise<void> {
    const environment = await this.start();
    // Not at the start, since the main process of --parallel is no worker.
    await this.#workerHooks.setUp(environment.settings, environment.extensions, this.#runData).catch(withoutStack);
    const { facts, groups } = definition;
    const folder = this.#folders.claim(facts.className, facts.name, facts.browser);
    const key = this.host?.keyOf(test) ?? folder;
    const result = resultFor(facts, environment.settings);
    this.#ledger.events.emit({ type: 'planned', tests: [[key, result]] });
    for (const group of groups) this.#lastTests.set(group, key);
    const run = () => {
      const failures = result.attempts.filter(({ status }) => status === 'failed').length;
      const assignment = { folder, attempts: result.attempts.length, failures, expectsMore: true };
      return this.#lifecycle.runTest(environment, definition, assignment, this.#sinkFor(key));
    };
    // After a lost browser, it has no verdict yet.
    while (result.notRun) await this.#guarded(run);
    this.host?.markSent(test);
    if (result.status === 'skipped') return test.skip();
    // Where mochawesome's own reporter looks.
    (test as { context?: unknown }).context = mochawesomeContext(result.attempts);
    test.title = redactRow(test.title);
    // Mocha has no word for it, and a plain tick would hide it.
    if (result.status === 'flaky') test.title += ` (flaky: passed on attempt ${result.attempts.length})`;
    if (result.status === 'quarantined') return test.skip();
    this.#throwIfFailed(result);
  }

  async endGroup(group: Group): Promise<void> {
    const environment = await this.#environment?.catch(ignore);
    const key = this.#lastTests.get(group);
    if (!environment || key === undefined) return;
    const earlier = this.#ledger.tests.length;
    const folderFor = (name: string) => this.#folders.claim(group.name, name);
    await this.#guarded(() => this.#lifecycle.endGroup(environment, group, folderFor, this.#sinkFor(key)));
    // A clean-up gets a result only if it fails.
    for (const cleanUp of this.#ledger.tests.slice(earlier)) this.#throwIfFailed(cleanUp);
  }

  #sinkFor(key: string): TestSink {
    return sinkFor(key, (event) => this.#send(event), this.host?.sendsSteps ?? false);
  }

  #send(event: TestEvent | RunNews): void {
    this.host?.send(event);
    this.#ledger.events.emit(event);
  }

  /** Without a host, nobody else shows these. */
  #tellUser(event: RunEvent): void {
    if (event.type === 'notice' || event.type === 'warning') console.error(redact(event.text));
    if (event.type === 'problem') this.#untold.push(event.text);
    if (event.type !== 'lateError') return;
    const result = this.#ledger.get(event.test)!;
    const { message, stack } = event.failure;
    if (failsRun(result, this.#plan!))
      this.#untold.push(`${result.className}.${result.name} failed after it had ended:\n${message}\n${stack}`);
  }

  #throwUntold(): void {
    if (this.#untold.length > 0) withoutStack(new SetupError(this.#untold.splice(0).join('\n\n')));
  }

  #throwIfFailed(result: TestResult): void {
    const plan = this.#plan!;
    if (!failsRun(result, plan)) return;
    const message = formatAttempt(
      result.attempts.findLast(({ status }) => status !== 'passed')!,
      plan,
    );
    const error = withStack(new Error(message), `Error: ${message}`);
    this.host?.markSent(error);
    throw error;
  }

  /** Mocha would answer an uncaught error by starting the next test, while this one has yet to clean up. */
  async #guarded<T>(work: () => Promise<T>): Promise<T> {
    const blame = (error: unknown) => {
      const problem = this.#lifecycle.blame(error, this.#plan?.root ?? process.cwd());
      if (problem) this.#send({ type: 'problem', text: problem });
    };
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

export function withoutStack(error: unknown): never {
  if (!(error instanceof SetupError)) throw toError(error);
  const message = redact(error.message);
  error.message = message;
  // Mocha prints what it cannot handle with console.error.
  Reflect.set(error, inspect.custom, () => message);
  throw withStack(error, message);
}

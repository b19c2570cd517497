import path from 'node:path';
import { logResponses } from '../../browser/actions/responses.js';
import { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Target } from '../../browser/context/target.js';
import type { RunningTest, UserContext } from '../../browser/context/user-context.js';
import { callSite, command } from '../../browser/steps/command.js';
import { Skip, SpecError, TimeoutError } from '../../browser/steps/errors.js';
import { currentCaller, Phase } from '../../browser/steps/phase.js';
import { isShared, type Isolation } from '../../config/settings.js';
import { createLog, type Log } from '../../log/logger.js';
import type { TestSink } from '../../report/ledger/events.js';
import type { Attempt } from '../../report/model.js';
import { InfrastructureError, SetupError } from '../../support/errors.js';
import { Debugger } from '../attempt/debugger.js';
import { collectEvidence, type Evidence } from '../attempt/evidence.js';
import { toFailure } from '../attempt/failure.js';
import type { AttemptHost } from '../attempt/listener.js';
import { LiveView } from '../attempt/live-view.js';
import { AttemptRecorder } from '../attempt/recorder.js';
import { stressKey, Stressor } from '../attempt/stressor.js';
import { deferredCleanUp, type Runnable, type Runnables, type TestFacts, type TestInfo } from '../definition.js';
import { storeKey } from '../page-store/key.js';
import { createContext } from './create-context.js';
import type { TestEnvironment } from './environment.js';

export interface AttemptOptions {
  /** For its attachments, inside the report folder. */
  folder: string;
  /** From 0. */
  number: number;
  /** Whether another test is likely to follow. */
  expectsMore: boolean;
  sink: TestSink;
  /** Under `launch()`. It hears of each context that the attempt opens. */
  otherRunner?: { opened(userContext: UserContext): void };
}

/** One try at one test, with the class hooks that fall to it. */
export class AttemptRun {
  readonly recorder: AttemptRecorder;
  readonly testTimeout: number;
  /** The limit in force, which `this.timeout()` may have changed. */
  limitMs: number;
  retries: number;
  skipped?: Skip;
  #isLost = false;
  /** A hook has failed, time has run out, or the spec has a mistake. */
  #hasInexcusableFailure = false;
  #isFinished = false;
  #isWarm = false;
  #stuck?: UserContext;
  #phase?: Phase;
  #lastTarget?: Target;
  #context?: TestInfo['context'];
  readonly #debugger: Debugger;
  readonly #folder: string;
  readonly #userContexts = new Map<UserContext, Isolation>();

  constructor(
    readonly environment: TestEnvironment,
    readonly facts: TestFacts,
    private readonly options: AttemptOptions,
  ) {
    const { folder, number, sink } = options;
    const { settings, out } = environment;
    this.#folder = path.join(out, folder);
    this.limitMs = this.testTimeout = facts.testTimeout ?? settings.testTimeout;
    this.retries = facts.retries ?? settings.retries;
    const lastTarget = () => this.#phase?.lastTarget ?? this.#lastTarget;
    this.#debugger = new Debugger(settings, () => ({
      name: `${facts.className}.${facts.name}`,
      failures: this.#isLost ? [] : this.recorder.errors,
      phase: this.#phase,
      target: lastTarget()!,
      test: this.#context!,
    }));
    const host: AttemptHost = {
      ...sink,
      settings,
      out,
      folder: () => (number === 0 ? folder : `${folder}/attempt-${number + 1}`),
      isRetry: () => number > 0,
      lastTarget,
      collectEvidence: () => this.#collectEvidence(),
      hasOwnDriver: false,
    };
    const { stress } = settings.debug;
    const stressor = stress?.test === stressKey(facts) ? new Stressor(stress) : undefined;
    const key = storeKey({ ...facts, browser: facts.browser ?? settings.browser });
    const pages =
      environment.PageStoreListener && new environment.PageStoreListener(() => this.recorder, key, settings);
    const live = settings.debug.hasUi ? new LiveView(lastTarget) : undefined;
    this.recorder = new AttemptRecorder(host, [stressor, pages, live, this.#debugger]);
  }

  get hasFailed(): boolean {
    return this.recorder.errors.length > 0;
  }

  get isLost(): boolean {
    return this.#isLost;
  }

  /** The test itself has failed, and not for a hook, a time limit, a missing `await` or a lost browser. */
  get hasOwnFailure(): boolean {
    return this.hasFailed && !this.#hasInexcusableFailure && !this.#isLost;
  }

  logFor(source: string): Log {
    return createLog(
      source,
      (entry) => {
        if (!this.#isFinished) this.recorder.addLogEntry(entry);
        this.environment.log(entry);
      },
      this.environment.startedAt,
    );
  }

  async openContext(alias: string, isolation: Isolation): Promise<UserContext> {
    const userContext = await this.environment.openContext(alias, isolation, this.facts, {
      expectsMore: this.options.expectsMore,
      isNew: this.options.number > 0,
      onCold: (cause) => this.logFor('selenaut').debug(`This context is new, since the test before ${cause}.`),
    });
    if (this.#isFinished) await this.environment.releaseContext(userContext, isolation);
    this.#isWarm ||= userContext.earlierTests > 0;
    userContext.beginTest(this.#asRunningTest());
    this.#userContexts.set(userContext, isolation);
    this.options.otherRunner?.opened(userContext);
    if (this.recorder.isTraced) await logResponses(userContext);
    await this.recorder.beforeUse(userContext, () => userContext.mainTab());
    return userContext;
  }

  /**
   * Throws only when no browser can be had. A class's set-up passes `classCleanUps`, where `defer` keeps clean-ups for
   * the end of the class.
   */
  async execute({ main, tearDown }: Runnables, classCleanUps?: (() => unknown)[]): Promise<void> {
    try {
      const { settings } = this.environment;
      const isolation = this.facts.isolation ?? settings.isolation;
      const userContext = await this.openContext(this.facts.browser ?? settings.browser, isolation);
      const browser = Browser.of(
        userContext,
        isShared(isolation) ? await userContext.mainTab() : userContext.context.firstTab,
      );
      this.#lastTarget = targetOf(browser);
      this.recorder.restartClock();

      const deferred = classCleanUps ?? [];
      this.#context = createContext(this, userContext, browser, deferred);
      const testInfo = this.#testInfo(this.#context);
      await this.#runPhase(main, testInfo, classCleanUps !== undefined);
      await this.#checkPages();
      const steps = this.recorder.steps.length;
      for (const hook of tearDown) await this.#runPhase([hook], testInfo);
      while (!classCleanUps && deferred.length > 0) await this.#runPhase([deferredCleanUp(deferred.pop()!)], testInfo);
      if (this.recorder.steps.length > steps) await this.#checkPages();
    } catch (error) {
      if (error instanceof SetupError) throw error;
      this.#hasInexcusableFailure = true;
      this.#fail(error);
    } finally {
      await this.recorder.afterUse({ mayFail: this.hasFailed || classCleanUps !== undefined });
      const hasVerdict = this.hasFailed || (!this.skipped && main.some(({ isTest }) => isTest));
      for (const [userContext, isolation] of this.#userContexts) {
        if (hasVerdict) await this.environment.reportVerdict(userContext, this.facts, this.recorder.errors[0]?.message);
        await this.environment.releaseContext(userContext, isolation, {
          isLost: this.#isLost,
          isStuck: userContext === this.#stuck,
          mayStayWarm: !this.hasFailed && (this.options.expectsMore || classCleanUps !== undefined),
        });
      }
      this.#userContexts.clear();
    }
  }

  /** Records a failure, and lets the test go on. */
  async failSoftly(error: unknown): Promise<void> {
    const phase = currentCaller()?.phase;
    if (phase?.isOver) return phase.stray(error);
    this.#fail(error);
    await this.recorder.failed();
  }

  /** A breakpoint that was left in must not hang an unattended run. */
  pause(): Promise<void> {
    const place = this.#debugger.placeOf(callSite());
    const stop = async () =>
      this.environment.settings.debug.atPause
        ? this.#debugger.stop(`Paused${place}`)
        : this.logFor('test').warn(`A pause was passed over; to stop at it, run with --debug.${place}`);
    return command('pause', stop, { on: this.#lastTarget, runsUserCode: true });
  }

  /** For an uncaught error that belongs to no test. */
  interrupt(error: unknown): void {
    if (this.#phase && !this.#phase.isOver) this.#phase.stray(error);
    else this.#fail(error);
  }

  finish(): Attempt {
    this.#isFinished = true;
    const status = this.#isLost ? 'infrastructure' : this.hasFailed ? 'failed' : 'passed';
    return { ...this.recorder.finish(status, this.facts), ...(this.#isWarm && { warm: true }) };
  }

  #asRunningTest(): RunningTest {
    return {
      file: this.facts.file,
      log: (level, source, text) => this.logFor(source)[level](text),
      requested: (exchange) => this.recorder.requested(exchange),
      pause: () => this.pause(),
      attach: (...file) => this.recorder.attach(...file),
      fail: (error) => this.interrupt(error),
    };
  }

  #testInfo(context: TestInfo['context']): TestInfo {
    return {
      context,
      bench: this.environment.benchFor(this.#asRunningTest()),
      folder: this.#folder,
      hasFailed: () => this.hasFailed,
      failures: this.recorder.errors,
      lastTarget: () => this.recorder.host.lastTarget()!,
      failSoftly: (error) => this.failSoftly(error),
      setTimeout: (ms) => {
        this.limitMs = ms;
        this.#phase?.timeLimit.set(ms);
      },
      setRetries: (count) => (this.retries = count),
    };
  }

  async #runPhase(runnables: Runnable[], testInfo: TestInfo, isClassSetUp = false): Promise<void> {
    const phase = new Phase({
      name: runnables.at(-1)?.name ?? '',
      limitMs: this.testTimeout,
      waitMs: this.environment.settings.timeout,
      isClassSetUp,
      hasOtherRunner: this.options.otherRunner !== undefined,
      beginStep: (start) => this.recorder.beginStep(start),
      asserted: (note) => this.recorder.assertions.note(note),
      warn: (text, site) => this.recorder.warn(text, site),
      onLateError: (error) => this.#fail(error),
    });
    this.#phase = phase;
    let hasFailed = false;
    for (const { name, run, isTest } of runnables) {
      const earlier = this.recorder.errors.length;
      try {
        await phase.run(name, () => run(testInfo));
      } catch (error) {
        hasFailed = !(error instanceof Skip);
        this.#hasInexcusableFailure ||= error instanceof TimeoutError;
        if (error instanceof Skip) this.skipped = error;
        else this.#fail(error, isTest || error instanceof TimeoutError ? '' : `In ${name}: `);
        break;
      } finally {
        this.#hasInexcusableFailure ||= !isTest && this.recorder.errors.length > earlier;
      }
    }
    await phase.end();
    this.#lastTarget = phase.lastTarget ?? this.#lastTarget;
    if (hasFailed) await this.recorder.failed();
  }

  async #checkPages(): Promise<void> {
    for (const userContext of this.#isLost ? [] : this.#userContexts.keys()) {
      const error = await this.recorder.check(userContext).catch((lost: unknown) => lost);
      if (error) this.#fail(error);
      const stray = userContext.events.takeStrayDialogs().at(-1);
      const [first] = this.recorder.errors;
      if (first && stray !== undefined)
        first.message += `\n  the dialog ${JSON.stringify(stray)} was dismissed; to accept it, use acceptDialog(…)`;
    }
    if (this.hasFailed) await this.recorder.failed();
  }

  #fail(error: unknown, prefix = ''): void {
    const failure = toFailure(error, this.environment.settings.root, prefix, { steps: this.recorder.steps });
    if (this.#isFinished) return this.options.sink.emit({ type: 'lateError', failure });
    this.#hasInexcusableFailure ||= error instanceof SpecError;
    const wasLost = this.#isLost;
    // A browser that dies after the test has failed by itself does not excuse that failure.
    const isBrowserLost =
      error instanceof InfrastructureError || [...this.#userContexts.keys()].some(({ channel }) => channel.isLost);
    this.#isLost ||= isBrowserLost && !this.hasFailed;
    if (!(wasLost && error instanceof InfrastructureError)) this.recorder.errors.push(failure);
  }

  async #collectEvidence(): Promise<Evidence | undefined> {
    if (this.#isLost) return undefined;
    const candidates = [
      this.#phase?.lastTarget,
      this.#lastTarget,
      ...[...this.#userContexts.keys()].map((userContext) =>
        targetOf(Browser.of(userContext, userContext.context.firstTab)),
      ),
    ];
    // The window that was used last may be a pop-up that has closed.
    const targets = candidates.filter((each) => each !== undefined);
    for (const target of targets.filter(({ tab }, at) => targets.findIndex((each) => each.tab === tab) === at)) {
      const evidence = await collectEvidence(target);
      if (evidence === 'stuck') this.#stuck = target.userContext;
      if (evidence !== 'closed') return evidence === 'stuck' ? {} : evidence;
    }
    return undefined;
  }
}

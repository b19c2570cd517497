import path from 'node:path';
import { logResponses } from '../../browser/actions/responses.js';
import { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Target } from '../../browser/context/target.js';
import type { UserContext } from '../../browser/context/user-context.js';
import { callSite, command } from '../../browser/steps/command.js';
import { TimeoutError } from '../../browser/steps/errors.js';
import { currentCaller, outsidePhases, Phase } from '../../browser/steps/phase.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import { isShared, type Isolation } from '../../config/settings.js';
import { createLog, type Log } from '../../log/logger.js';
import type { Attempt, Failure } from '../../report/model.js';
import { redactRow } from '../../report/redact.js';
import { InfrastructureError, SetupError } from '../../support/errors.js';
import { deferredCleanUp, type Runnable, type Runnables, Skip, type TestFacts, type TestInfo } from '../definition.js';
import { AttemptResult } from './attempt-result.js';
import { createContext } from './create-context.js';
import { Debugger } from './debugger.js';
import type { TestEnvironment } from './environment.js';
import { collectEvidence } from './evidence.js';
import { toFailure } from './failure.js';
import { checkPageErrors } from './page-errors.js';
import { stressKey, Stressor } from './stressor.js';

export interface AttemptOptions {
  /** For its attachments, inside the report folder. */
  folder: string;
  /** From 0. */
  number: number;
  /** Whether another test is likely to follow. */
  expectsMore: boolean;
  /** Hears of errors that come after the attempt has been reported. */
  onLateFailure?: (failure: Failure) => void;
}

/** One try at one test, with the class hooks that fall to it. */
export class AttemptRun {
  readonly result: AttemptResult;
  readonly testTimeout: number;
  /** The limit in force, which `this.timeout()` may have changed. */
  limitMs: number;
  retries: number;
  skipped?: Skip;
  #isLost = false;
  #hasFailedAround = false;
  #isFinished = false;
  #hasEvidence = false;
  #stuck?: UserContext;
  #phase?: Phase;
  #lastTarget?: Target;
  #context?: TestInfo['context'];
  #stoppedAt = 0;
  readonly #debugger: Debugger;
  readonly #folder: string;
  readonly #isTraced: boolean;
  readonly #stressor?: Stressor;
  readonly #userContexts = new Map<UserContext, Isolation>();

  constructor(
    readonly environment: TestEnvironment,
    readonly facts: TestFacts,
    private readonly options: AttemptOptions,
  ) {
    const { folder, number } = options;
    const { settings, out } = environment;
    const ownFolder = number === 0 ? folder : `${folder}/attempt-${number + 1}`;
    this.result = new AttemptResult({ root: settings.root, out, folder: ownFolder }, settings);
    this.#folder = path.join(out, folder);
    this.#debugger = new Debugger(settings, () => ({
      phase: this.#phase,
      target: this.#phase?.lastTarget ?? this.#lastTarget!,
      test: this.#context!,
    }));
    this.limitMs = this.testTimeout = facts.testTimeout ?? settings.testTimeout;
    this.retries = facts.retries ?? settings.retries;
    this.#isTraced = settings.trace === 'on' || (settings.trace === 'retry' && number > 0);
    const { stress } = settings.debug;
    if (stress?.test === stressKey(facts)) this.#stressor = new Stressor(stress);
  }

  get hasFailed(): boolean {
    return this.result.errors.length > 0;
  }

  get isLost(): boolean {
    return this.#isLost;
  }

  /** The test itself has failed, not a hook, its time limit or its browser. */
  get hasOwnFailure(): boolean {
    return this.hasFailed && !this.#hasFailedAround && !this.#isLost;
  }

  logFor(source: string): Log {
    return createLog(
      source,
      (entry) => {
        if (!this.#isFinished) this.result.log(entry);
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
    this.result.isWarm ||= userContext.earlierTests > 0;
    userContext.beginTest({
      file: this.facts.file,
      log: (level, source, text) => this.logFor(source)[level](text),
      requested: (exchange) => this.result.requests.add(exchange),
      pause: () => this.pause(),
      attach: (...args) => this.result.attach(...args),
      fail: (error) => this.interrupt(error),
    });
    this.#userContexts.set(userContext, isolation);
    if (this.#isTraced) await logResponses(userContext);
    await this.#stressor?.apply(userContext, await userContext.mainTab());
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
      this.result.restartClock();

      const deferred = classCleanUps ?? [];
      this.#context = createContext(this, userContext, browser, deferred);
      const testInfo = this.#testInfo(this.#context);
      await this.#runPhase(main, testInfo, classCleanUps !== undefined);
      await this.#checkPages();
      const steps = this.result.stepCount;
      for (const hook of tearDown) await this.#runPhase([hook], testInfo);
      while (!classCleanUps && deferred.length > 0) await this.#runPhase([deferredCleanUp(deferred.pop()!)], testInfo);
      if (this.result.stepCount > steps) await this.#checkPages();
    } catch (error) {
      if (error instanceof SetupError) throw error;
      this.#hasFailedAround = true;
      this.#fail(error);
    } finally {
      const hasVerdict = this.hasFailed || (!this.skipped && main.some(({ isTest }) => isTest));
      for (const [userContext, isolation] of this.#userContexts) {
        if (hasVerdict) await this.environment.reportVerdict(userContext, this.facts, this.result.errors[0]?.message);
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
    await this.#afterFailure();
  }

  /** A breakpoint that was left in must not hang an unattended run. */
  pause(): Promise<void> {
    const place = this.#debugger.placeOf(callSite());
    const stop = async () =>
      this.environment.settings.debug.atPause
        ? this.#debugger.stop(`Paused${place}`)
        : this.logFor('test').warn(`A pause was passed over; to stop at it, run with --debug.${place}`);
    return command('pause', stop, { runsUserCode: true });
  }

  /** For an uncaught error that belongs to no test. */
  interrupt(error: unknown): void {
    if (this.#phase && !this.#phase.isOver) this.#phase.stray(error);
    else this.#fail(error);
  }

  finish(): Attempt {
    this.#isFinished = true;
    const status = this.#isLost ? 'infrastructure' : this.hasFailed ? 'failed' : 'passed';
    const title = redactRow(`${this.facts.suiteTitle} › ${this.facts.title}`);
    return this.result.finish(status, this.#isTraced || status !== 'passed' ? title : undefined);
  }

  #beginStep(start: StepStart): OpenStep {
    const index = this.result.stepCount;
    const step = this.result.beginStep(start);
    const phase = this.#phase!;
    if (!this.#isTraced || start.runsUserCode || start.isUrgent || this.result.stepCount === index) return step;
    const take = async (moment: 'before' | 'after') => {
      const target = start.target ?? phase.lastTarget ?? this.#lastTarget;
      if (!target || phase.isOver || target.userContext.isOver) return;
      await this.result.pictures.take(index, moment, start.target ?? { ...target, frames: [], query: [] });
    };
    const ready = () => this.result.pictures.findTarget(index, start.target!);
    return { ...step, ready, before: () => take('before'), after: () => take('after') };
  }

  #testInfo(context: TestInfo['context']): TestInfo {
    return {
      context,
      bench: this.environment.bench,
      folder: this.#folder,
      hasFailed: () => this.hasFailed,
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
      beginStep: (start) => this.#debugger.pace(start, this.#beginStep(start)),
      onLateError: (error) => this.#fail(error),
    });
    this.#phase = phase;
    let hasFailed = false;
    for (const { name, run, isTest } of runnables) {
      const earlier = this.result.errors.length;
      try {
        await phase.run(name, () => run(testInfo));
      } catch (error) {
        hasFailed = !(error instanceof Skip);
        this.#hasFailedAround ||= error instanceof TimeoutError;
        if (error instanceof Skip) this.skipped = error;
        else this.#fail(error, isTest || error instanceof TimeoutError ? '' : `In ${name}: `);
        break;
      } finally {
        this.#hasFailedAround ||= !isTest && this.result.errors.length > earlier;
      }
    }
    await phase.end();
    this.#lastTarget = phase.lastTarget ?? this.#lastTarget;
    if (hasFailed) await this.#afterFailure();
  }

  async #checkPages(): Promise<void> {
    for (const userContext of this.#isLost ? [] : this.#userContexts.keys()) {
      const error = await checkPageErrors(userContext, this.environment.settings.pageErrors).catch(
        (lost: unknown) => lost,
      );
      if (error) this.#fail(error);
      const stray = userContext.events.takeStrayDialogs().at(-1);
      const [first] = this.result.errors;
      if (first && stray !== undefined)
        first.message += `\n  the dialog ${JSON.stringify(stray)} was dismissed; to accept it, use acceptDialog(…)`;
    }
    if (this.hasFailed) await this.#afterFailure();
  }

  #fail(error: unknown, prefix = ''): void {
    const failure = toFailure(error, this.environment.settings.root, prefix, { steps: this.result.steps });
    if (this.#isFinished) return this.options.onLateFailure?.(failure);
    const wasLost = this.#isLost;
    // A browser that dies after the test has failed by itself does not excuse that failure.
    const isBrowserLost =
      error instanceof InfrastructureError || [...this.#userContexts.keys()].some(({ channel }) => channel.isLost);
    this.#isLost ||= isBrowserLost && !this.hasFailed;
    if (!(wasLost && error instanceof InfrastructureError)) this.result.errors.push(failure);
  }

  async #afterFailure(): Promise<void> {
    await this.#collectEvidence();
    const fresh = this.result.errors.slice(this.#stoppedAt);
    if (!this.environment.settings.debug.atFailure || this.#isLost || fresh.length === 0) return;
    this.#stoppedAt += fresh.length;
    await this.#debugger.stop(
      `${this.facts.className}.${this.facts.name} failed:\n${fresh.map(({ message, stack }) => `${message}\n${stack}`).join('\n')}`,
    );
  }

  async #collectEvidence(): Promise<void> {
    if (this.#hasEvidence || this.#isLost) return;
    this.#hasEvidence = true;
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
      const evidence = await outsidePhases(() => collectEvidence(target));
      if (evidence === 'stuck') this.#stuck = target.userContext;
      if (evidence !== 'closed') return this.result.keepEvidence(evidence === 'stuck' ? {} : evidence);
    }
  }
}

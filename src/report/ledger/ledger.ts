// The one place that decides a test's status, however the tests are run.
import { randomUUID } from 'node:crypto';
import { expiryWarning } from '../../config/quarantine.js';
import type { RunPlan } from '../../config/settings.js';
import { realNow } from '../../support/real-time.js';
import { type Attempt, type BrowserInfo, RESULTS_VERSION, type RunResult, type TestResult } from '../model.js';
import { redactFlags } from '../redact.js';
import { exitCode } from '../totals.js';
import type { RunCommand, RunEvent, RunEvents, RunFacts, TestEvent } from './events.js';

export type TestDescription = Omit<TestResult, 'status' | 'durationMs' | 'attempts'>;

/** Until it has a verdict, a test reads as not run. */
export function plannedResult({ id, title, browser, ...rest }: TestDescription): TestResult {
  return { id, title, browser, status: 'skipped', durationMs: 0, attempts: [], ...rest, notRun: true };
}

export function factsOf(plan: RunPlan, command: RunFacts['command'], startedAt: number): RunFacts {
  return {
    command,
    id: plan.noHistory ? undefined : randomUUID().slice(0, 13),
    flags: redactFlags(plan.flags),
    build: plan.build,
    ...(plan.failOnFlaky && { failOnFlaky: true }),
    startedAt: new Date(startedAt).toISOString(),
    baseUrls: baseUrlsOf(plan),
  };
}

export function baseUrlsOf({ variants }: RunPlan, tests: { baseUrl?: string }[] = []): string[] {
  return [...new Set([...variants.map(({ settings }) => settings), ...tests].flatMap(({ baseUrl }) => baseUrl ?? []))];
}

/** Turns a run's events into its results, and announces each verdict on the same stream. */
export class Ledger {
  readonly browsers = new Map<string, BrowserInfo>();
  readonly problems = new Set<string>();
  readonly #tests = new Map<string, TestResult>();
  readonly #failed = new Set<TestResult>();
  readonly #warnings = new Set<string>();
  #facts: RunFacts = { command: 'run', startedAt: new Date(realNow()).toISOString(), baseUrls: [] };
  #isInterrupted = false;

  constructor(readonly events: RunEvents) {
    events.subscribe((event) => this.#record(event));
  }

  get startedBy(): RunCommand {
    const { command, mochaArgs } = this.#facts;
    return { command, mochaArgs };
  }

  get tests(): TestResult[] {
    return [...this.#tests.values()];
  }

  /** Of the failures that no quarantine excuses. */
  get failureCount(): number {
    return this.#failed.size;
  }

  get(key: string): TestResult | undefined {
    return this.#tests.get(key);
  }

  /** The run as it stands. */
  result(endedAt = realNow()): RunResult {
    const { id, build, commit, failOnFlaky, startedAt, baseUrls, shard, flags, command } = this.#facts;
    const { tests } = this;
    const expired = tests.flatMap(({ quarantine }) => (quarantine?.expired ? expiryWarning(quarantine) : []));
    const warnings = new Set([...expired, ...this.#warnings]);
    const run: RunResult = {
      ...{ version: RESULTS_VERSION, id, build, commit, failOnFlaky, startedAt },
      durationMs: endedAt - Date.parse(startedAt),
      baseUrls,
      browsers: [...this.browsers.values()].sort((a, b) => a.alias.localeCompare(b.alias)),
      shard,
      ...(flags && { flags }),
      ...(this.#isInterrupted && { interrupted: true }),
      ...(this.problems.size > 0 && { error: [...this.problems].join('\n') }),
      ...(warnings.size > 0 && { warnings: [...warnings] }),
      tests,
    };
    // A worker starts the default browser on a guess, and no test may have wanted it.
    if (command === 'run')
      run.browsers = run.browsers.filter(({ alias }) => tests.some((test) => test.browser === alias));
    if (exitCode(run) === 0 && tests.some(({ notRun }) => notRun))
      run.error = `${command === 'mocha' ? 'Mocha' : 'The run'} ended before it had run every test.`;
    return run;
  }

  #record(event: RunEvent): void {
    if ('test' in event) return this.#recordProgress(this.#tests.get(event.test)!, event);
    switch (event.type) {
      case 'facts':
        return void Object.assign(this.#facts, event.facts);
      case 'planned':
        return event.tests.forEach(([key, result]) => this.#plan(key, result));
      case 'renamed':
        return event.tests.forEach(([key, names]) => this.#rename(this.#tests.get(key)!, names));
      case 'abandoned':
        return event.tests.forEach((key) => this.#abandon(this.#tests.get(key)!, event.reason));
      case 'browser':
        return void this.browsers.set(event.info.alias, event.info);
      case 'warning':
        return void this.#warnings.add(event.text);
      case 'problem':
        return void this.problems.add(event.text);
      case 'ended':
        this.#isInterrupted = event.isInterrupted;
        for (const test of this.#tests.values())
          this.#abandon(test, event.isInterrupted ? 'the run was interrupted' : 'the run ended first');
    }
  }

  #recordProgress(test: TestResult, event: TestEvent): void {
    switch (event.type) {
      case 'attempt':
        addAttempt(test, event.attempt);
        return event.willRetry ? this.events.emit({ type: 'retry', result: test }) : this.#settle(test);
      case 'skipped':
        test.skipReason = event.reason;
        // Skipping on a retry does not undo a failure.
        return this.#settle(test, hasFailedAttempt(test) ? 'failed' : 'skipped');
      case 'lateError': {
        const attempt = test.attempts.at(-1);
        if (attempt?.status !== 'passed') return;
        test.attempts.splice(-1, 1, { ...attempt, status: 'failed', errors: [event.failure] });
        return this.#settle(test);
      }
      case 'hookFailed': {
        const hook = event.cleanUp ? this.#cleanUpBeside(test, event.cleanUp) : test;
        addAttempt(hook, event.attempt);
        return this.#settle(hook, 'failed');
      }
    }
  }

  #plan(key: string, result: TestResult): void {
    const known = this.#tests.get(key);
    if (known) this.#failed.delete(known);
    this.#tests.set(key, result);
  }

  #rename(test: TestResult, names: Pick<TestResult, 'id' | 'browser' | 'quarantine'>): void {
    Object.assign(test, { quarantine: undefined }, names);
    if (test.status === 'failed' || test.status === 'quarantined') this.#settle(test, 'failed');
  }

  /** A test that had failed and was waiting for its retry stays failed. */
  #abandon(test: TestResult, reason: string): void {
    if (!test.notRun) return;
    if (hasFailedAttempt(test)) this.#settle(test, 'failed');
    else test.skipReason ??= reason;
  }

  /** A failed clean-up of a class belongs to none of its tests, so it gets a result of its own. */
  #cleanUpBeside(beside: TestResult, { className, name }: Pick<TestResult, 'className' | 'name'>): TestResult {
    const id = beside.id.replace(`:${beside.className}.${beside.name}`, () => `:${className}.${name}`);
    const siblings = this.tests.filter(
      (test) => test.file === beside.file && test.className === beside.className && test.browser === beside.browser,
    );
    const order = Math.max(...siblings.filter(({ variant }) => variant === beside.variant).map((test) => test.order));
    // One test's quarantine does not excuse the clean-up of the others.
    const quarantine = siblings.every(isQuarantined) ? beside.quarantine : undefined;
    const description = { ...beside, id, className, name, title: name, order, quarantine, skipReason: undefined };
    if (!this.#tests.has(id)) this.#tests.set(id, { ...description, attempts: [], durationMs: 0, isCleanUp: true });
    return this.#tests.get(id)!;
  }

  #settle(test: TestResult, status = statusOfAttempts(test)): void {
    const expected = test.attempts.at(-1)?.expectedFailure;
    // For an earlier Selenaut that reads the results.
    if (expected !== undefined) test.skipReason = `it failed as expected: ${expected}`;
    test.status = status === 'failed' && isQuarantined(test) ? 'quarantined' : status;
    delete test.notRun;
    if (test.status === 'failed') this.#failed.add(test);
    else this.#failed.delete(test);
    this.events.emit({ type: 'verdict', result: test });
  }
}

function addAttempt(test: TestResult, attempt: Attempt): void {
  test.attempts.push(attempt);
  test.durationMs += attempt.durationMs;
}

function statusOfAttempts(test: TestResult): TestResult['status'] {
  const last = test.attempts.at(-1)!;
  if (last.expectedFailure !== undefined) return 'skipped';
  if (last.status !== 'passed') return 'failed';
  return hasFailedAttempt(test) ? 'flaky' : 'passed';
}

function hasFailedAttempt({ attempts }: TestResult): boolean {
  return attempts.some(({ status }) => status === 'failed');
}

function isQuarantined({ quarantine }: TestResult): boolean {
  return quarantine !== undefined && !quarantine.expired;
}

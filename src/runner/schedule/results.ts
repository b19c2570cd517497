import type { ConsoleReporter } from '../../report/console.js';
import type { Attempt, BrowserInfo, Failure, TestResult } from '../../report/model.js';
import { realNow } from '../../support/real-time.js';
import type { PlannedTest } from './test-list.js';

/** Keeps the verdicts, and tells the console of each as it comes. */
export class Results {
  readonly #byId: Map<string, TestResult>;
  readonly #failed = new Set<TestResult>();

  constructor(
    tests: PlannedTest[],
    private readonly console: ConsoleReporter,
    private readonly browsers: Map<string, BrowserInfo>,
    private readonly onVerdict: (test: TestResult) => void,
  ) {
    this.#byId = new Map(tests.map(({ result }) => [result.id, result]));
  }

  get all(): TestResult[] {
    return [...this.#byId.values()];
  }

  get failureCount(): number {
    return this.#failed.size;
  }

  /** The first infrastructure failure of a test earns it another run, whatever `retries` says. */
  attempt(id: string, attempt: Attempt, willRetry: boolean): void {
    const test = this.#byId.get(id)!;
    const browser = this.browsers.get(test.browser);
    if (browser) this.console.browser(browser);
    test.attempts.push(attempt);
    test.durationMs += attempt.durationMs;
    const lost = test.attempts.filter(({ status }) => status === 'infrastructure').length;
    if (willRetry || (attempt.status === 'infrastructure' && lost === 1)) return this.console.attemptFailed(test);
    if (attempt.expectedFailure !== undefined) {
      // For an earlier Selenaut that reads the results.
      test.skipReason = `it failed as expected: ${attempt.expectedFailure}`;
      return this.#settle(test, 'skipped');
    }
    const hasFailedBefore = test.attempts.some(({ status }) => status === 'failed');
    this.#settle(test, attempt.status !== 'passed' ? 'failed' : hasFailedBefore ? 'flaky' : 'passed');
  }

  skipped(id: string, reason: string): void {
    const test = this.#byId.get(id)!;
    test.skipReason = reason;
    // Skipping on a retry does not undo a failure.
    this.#settle(test, test.attempts.some(({ status }) => status === 'failed') ? 'failed' : 'skipped');
  }

  /** Code that a test left running has failed since. */
  late(id: string, failure: Failure): void {
    const test = this.#byId.get(id)!;
    const attempt = test.attempts.at(-1);
    if (attempt?.status !== 'passed') return;
    attempt.status = 'failed';
    attempt.errors = [failure];
    this.#settle(test, 'failed');
  }

  /** A failed clean-up of a class belongs to none of its tests, so it gets a line of its own. */
  hookFailed(besideId: string, className: string, name: string, attempt: Attempt): void {
    const beside = this.#byId.get(besideId)!;
    const id = besideId.replace(`:${beside.className}.${beside.name}`, () => `:${className}.${name}`);
    const order = Math.max(
      ...this.all
        .filter(
          (test) =>
            test.file === beside.file &&
            test.className === beside.className &&
            test.variant === beside.variant &&
            test.browser === beside.browser,
        )
        .map((test) => test.order),
    );
    if (!this.#byId.has(id))
      this.#byId.set(id, {
        ...beside,
        id,
        className,
        name,
        title: name,
        attempts: [],
        durationMs: 0,
        order,
        skipReason: undefined,
        isCleanUp: true,
        quarantine: this.#wholeClassQuarantine(beside),
      });
    const test = this.#byId.get(id)!;
    test.attempts.push(attempt);
    test.durationMs += attempt.durationMs;
    this.#settle(test, 'failed');
  }

  /** Marks what has no verdict. A test that had failed and was waiting for its retry stays failed. */
  abandon(tests: PlannedTest[], reason: string): void {
    for (const { result } of tests) {
      if (!result.notRun) continue;
      if (result.attempts.some(({ status }) => status === 'failed')) this.#settle(result, 'failed');
      else result.skipReason ??= reason;
    }
  }

  /** One test's quarantine does not excuse the clean-up of the others. */
  #wholeClassQuarantine({ file, className, browser, quarantine }: TestResult): TestResult['quarantine'] {
    const siblings = this.all.filter(
      (test) => test.file === file && test.className === className && test.browser === browser,
    );
    return siblings.every((test) => test.quarantine && !test.quarantine.expired) ? quarantine : undefined;
  }

  #settle(test: TestResult, status: TestResult['status']): void {
    test.status = status === 'failed' && test.quarantine && !test.quarantine.expired ? 'quarantined' : status;
    delete test.notRun;
    if (test.status === 'failed') this.#failed.add(test);
    this.console.test(test);
    this.onVerdict(test);
  }
}

export function attemptWithout(status: Attempt['status'], message: string, began = realNow()): Attempt {
  return {
    status,
    startedAt: new Date(began).toISOString(),
    durationMs: realNow() - began,
    errors: [{ message, stack: '' }],
    steps: [],
    logs: [],
    attachments: [],
  };
}

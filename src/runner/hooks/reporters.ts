import path from 'node:path';
import type { RunPlan } from '../../config/settings.js';
import type { ReportedTest, Reporter } from '../../extensions/run-parts.js';
import { skipLabel } from '../../report/labels.js';
import type { RunEvents } from '../../report/ledger/events.js';
import type { RunResult, TestResult } from '../../report/model.js';
import { redactTest } from '../../report/redact.js';
import { exitCode } from '../../report/totals.js';
import { messageOf } from '../../support/errors.js';
import { callHook } from './hook-stack.js';

/** Tells the extensions' reporters, one call at a time. One that fails hears no more, and stops no test. */
export class Reporters {
  readonly #failures = new Map<Reporter, string>();
  readonly #heard = new Set<string>();
  #queue = Promise.resolve();

  constructor(
    private readonly plan: Pick<RunPlan, 'root' | 'out'>,
    private readonly reporters: { file: string; reporter: Reporter }[],
  ) {}

  follow(events: RunEvents): void {
    events.subscribe((event) => {
      if (event.type === 'verdict') this.#result(event.result);
    });
  }

  #result(test: TestResult): void {
    if (this.reporters.length === 0) return;
    this.#heard.add(test.id);
    const reported = this.#reported(test);
    this.#tell('onResult', (reporter) => reporter.onResult?.(structuredClone(reported)));
  }

  /** Tells of the tests that never ran, and waits until all is told. Gives the failures. */
  async flush(tests: TestResult[]): Promise<string[]> {
    for (const test of tests) if (!this.#heard.has(test.id)) this.#result(test);
    await this.#queue;
    return [...this.#failures.values()];
  }

  /** Gives the new failures. */
  async end(run: RunResult): Promise<string[]> {
    const earlier = this.#failures.size;
    const tests = () => run.tests.map((test) => this.#reported(test));
    this.#tell('onEnd', (reporter) =>
      reporter.onEnd?.({ exitCode: exitCode(run), out: this.plan.out, tests: tests() }),
    );
    return (await this.flush([])).slice(earlier);
  }

  #tell(method: keyof Reporter, call: (reporter: Reporter) => unknown): void {
    this.#queue = this.#queue.then(async () => {
      for (const { file, reporter } of this.reporters.filter((each) => !this.#failures.has(each.reporter)))
        await callHook(`${file}: a reporter's ${method}`, this.plan.root, () => call(reporter), {
          mayExit: method === 'onEnd',
        }).catch((error) => this.#failures.set(reporter, messageOf(error)));
    });
  }

  #reported(result: TestResult): ReportedTest {
    const test = redactTest(result);
    const { id, file, className, name, title, browser, tags, links = [], status, durationMs, attempts } = test;
    return {
      ...{ id, file, className, name, title, browser, tags: [...tags], links, status, durationMs },
      ...((status === 'skipped' || status === 'quarantined') && { reason: skipLabel(test) }),
      attempts: attempts.length,
      errors: attempts.at(-1)?.errors.map(({ message, stack }) => ({ message, stack })) ?? [],
      attachments: attempts
        .flatMap(({ attachments }) => attachments)
        .map((each) => ({ ...each, path: path.join(this.plan.out, each.path) })),
    };
  }
}

// One attempt whose body is the time between `begin` and `end`.
import type { UserContext } from '../browser/context/user-context.js';
import { Skip, SpecError } from '../browser/steps/errors.js';
import { adoptOutsideCode, type Caller, currentCaller, outsidePhases } from '../browser/steps/phase.js';
import { formatAttempt } from '../report/failure-text.js';
import { sinkFor } from '../report/ledger/events.js';
import type { Attempt } from '../report/model.js';
import { testBody, type TestFacts } from '../runner/definition.js';
import { AttemptRun } from '../runner/execute/attempt.js';
import type { TestEnvironment } from '../runner/execute/environment.js';
import type { TestContext } from '../runner/test-context.js';
import { keepingProcessAlive } from '../support/background.js';
import { ignore, withStack } from '../support/errors.js';
import type { LaunchedTest } from './api.js';
import { givenError } from './given-error.js';
import type { HostLink } from './host-link.js';
import type { PlannedAttempt } from './messages.js';

/** The test's body, or a step of its runner. It lasts until it is settled. */
interface Span {
  caller: Caller;
  settle(error?: Error): void;
  /** Of a step. */
  recorded?: Promise<unknown>;
}

const FLAKY = 'The test passed only on a retry, and failOnFlaky is set.';
const SKIPPED_RETRY = 'The test was skipped on a retry, which does not undo its failure.';

const running = new Set<OpenTest>();
const owners = new WeakMap<UserContext, OpenTest>();

// What names no browser, such as `eventually`, can be laid to a test only while no other is open.
adoptOutsideCode((target) => {
  const [only] = running.size === 1 ? running : [];
  return (target ? owners.get(target.userContext) : only)?.caller;
});

export class OpenTest {
  /** Rejects if it cannot have a browser. */
  readonly begun: Promise<LaunchedTest>;
  /** Its attempt is with the host, and its browser is free. Nothing for a skipped test. */
  readonly finished: Promise<Attempt | undefined>;
  /** The body first. */
  readonly #spans: Span[] = [];
  #ending?: Promise<void>;

  constructor(
    private readonly link: HostLink,
    private readonly environment: TestEnvironment,
    private readonly facts: TestFacts,
    private readonly planned: PlannedAttempt,
    /** The call of `begin`. */
    private readonly site: Error,
  ) {
    const sink = sinkFor(planned.key, (event) => link.send({ type: 'event', event }), false);
    const otherRunner = { opened: (userContext: UserContext) => void owners.set(userContext, this) };
    const run = new AttemptRun(environment, facts, { ...planned, expectsMore: true, sink, otherRunner });
    let onBegun: (test: LaunchedTest) => void = ignore;
    const body = testBody(({ context }) => {
      running.add(this);
      onBegun(this.#faceOf(context));
      return this.#openSpan();
    });
    this.finished = outsidePhases(async () => {
      await run.execute({ main: [body], tearDown: [] }).finally(() => running.delete(this));
      if (run.skipped && !run.hasFailed)
        return void sink.emit({ type: 'skipped', reason: run.skipped.message || undefined });
      const attempt = run.finish();
      sink.emit({ type: 'attempt', attempt, willRetry: false });
      return attempt;
    });
    this.begun = new Promise((resolve, reject) => {
      onBegun = resolve;
      this.finished.then((attempt) => (attempt ? reject(this.#errorFor(attempt)) : undefined), reject);
    });
  }

  get caller(): Caller | undefined {
    return this.#spans.at(-1)?.caller;
  }

  get isEnded(): boolean {
    return this.#ending !== undefined;
  }

  /** For a test that is still open at `close`. Gives its failure, unless a quarantine excuses that. */
  async abandon(): Promise<string | undefined> {
    const error = new SpecError('The test was never ended. Call await test.end(), also when it has failed.');
    await this.#end(withStack(error, this.site.stack ?? '')).catch(ignore);
    const attempt = await this.finished;
    const counts = attempt && (await this.link.call('failsRun', this.planned.key));
    return counts ? `"${this.facts.name}" has failed:\n${this.#errorFor(attempt).message}` : undefined;
  }

  #faceOf(context: TestContext): LaunchedTest {
    return {
      ...context,
      end: (error) => this.#end(givenError(error)),
      skip: (reason) => this.#end(new Skip(reason)),
      beginStep: (title) => this.#beginStep(context, title),
      endStep: async (error) => {
        if (this.#spans.length < 2) throw new Error('endStep() was called, but no step of beginStep() is open.');
        await keepingProcessAlive(this.#endStep(givenError(error)));
      },
    };
  }

  /** Call it inside the phase or step. */
  #openSpan(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#spans.push({ caller: currentCaller()!, settle: (error) => (error ? reject(error) : resolve()) });
    });
  }

  #beginStep(context: TestContext, title: string): Promise<void> {
    const begun = new Promise<void>((resolve, reject) => {
      const done = context.step(title, () => {
        const open = this.#openSpan();
        // It may have begun before `step` has returned.
        this.#spans.at(-1)!.recorded = open.catch(ignore).then(() => done.catch(ignore));
        resolve();
        return open;
      });
      done.catch(reject);
    });
    return keepingProcessAlive(begun);
  }

  async #endStep(error?: Error): Promise<void> {
    const step = this.#spans.pop()!;
    step.settle(error);
    await step.recorded;
  }

  #end(error?: Error): Promise<void> {
    const isLateFailure = this.#ending && error && !(error instanceof Skip);
    // The report must not keep a pass for a test that its runner has failed since.
    if (isLateFailure) return this.#ending!.then(() => this.#spans[0]!.caller.phase.stray(error));
    return (this.#ending ??= keepingProcessAlive(this.#finish(error)));
  }

  async #finish(error?: Error): Promise<void> {
    while (this.#spans.length > 1) await this.#endStep(error);
    const body = this.#spans[0]!;
    // After its time limit, the attempt is over, and what the runner reports follows from that.
    const isTaken = error !== undefined && !(error instanceof Skip) && !body.caller.phase.wasCutShort;
    body.settle(error);
    const attempt = await this.finished;
    const fails = await this.link.call('failsRun', this.planned.key);
    if (!fails) return;
    if (!attempt || attempt.status === 'passed') throw new Error(attempt ? FLAKY : SKIPPED_RETRY);
    if (attempt.errors.length > Number(isTaken)) throw this.#errorFor(attempt);
  }

  #errorFor(attempt: Attempt): Error {
    const message = formatAttempt(attempt, { out: this.environment.out, root: this.environment.settings.root });
    return withStack(new Error(message), `Error: ${message}`);
  }
}

import { currentCaller } from '../../browser/steps/phase.js';
import type { Attempt, Failure } from '../../report/model.js';
import { deferredCleanUp, type Group, type Skip, type TestDefinition, type TestFacts } from '../definition.js';
import { AttemptRun } from './attempt.js';
import type { TestEnvironment } from './environment.js';

/** A test to run, and what has become of it in other workers. */
export interface Assignment {
  /** For its attachments, inside the report folder. */
  folder: string;
  attempts: number;
  failures: number;
  /** Whether another test is likely to follow. */
  expectsMore: boolean;
}

export interface TestEvents {
  attempt(attempt: Attempt, willRetry: boolean): void;
  late(failure: Failure): void;
}

interface GroupState {
  firstTest: TestFacts;
  isOutermost: boolean;
  errors: Failure[];
  skipped?: Skip;
  deferred: (() => unknown)[];
}

/** Runs tests with their retries, and the hooks of their classes. */
export class Lifecycle {
  current?: AttemptRun;
  #expectsMore = true;
  readonly #groups = new Map<Group, GroupState>();

  /** Ends after an infrastructure failure, since the caller decides where the test runs again. */
  async runTest(
    environment: TestEnvironment,
    definition: TestDefinition,
    { folder, attempts, failures, expectsMore }: Assignment,
    events: TestEvents,
  ): Promise<Attempt | Skip> {
    this.#expectsMore = expectsMore;
    for (; ; attempts++, failures++) {
      const options = { folder, number: attempts, expectsMore, onLateFailure: events.late };
      const run = new AttemptRun(environment, definition.facts, options);
      this.current = run;
      try {
        const canRun = await this.#beginGroups(run, definition);
        if (canRun) await run.execute(definition.runnables());
        if (run.skipped && !run.hasFailed) return run.skipped;
        const reason = definition.facts.expectedFailure;
        const isExpected = reason !== undefined && canRun && run.hasOwnFailure;
        const isSurprise = reason !== undefined && !run.hasFailed;
        if (isSurprise) run.result.errors.push(unexpectedPass(reason));
        const attempt = { ...run.finish(), ...(isExpected && { expectedFailure: reason }) };
        // A retry that failed as foretold would hide the pass.
        const hasRetry = failures < run.retries && !environment.settings.debug.stress;
        const willRetry = attempt.status === 'failed' && canRun && hasRetry && !isExpected && !isSurprise;
        events.attempt(attempt, willRetry);
        if (!willRetry) return attempt;
      } finally {
        this.current = undefined;
      }
    }
  }

  /** Gives an attempt only if the class's clean-up failed. */
  async endGroup(
    environment: TestEnvironment,
    group: Group,
    folderFor: (name: string) => string,
  ): Promise<{ name: string; facts: TestFacts; attempt: Attempt } | undefined> {
    const state = this.#groups.get(group);
    if (!state) return undefined;
    this.#groups.delete(group);
    const deferred = state.deferred.reverse().map(deferredCleanUp);
    const tearDown = [...group.tearDown, ...deferred];
    try {
      if (tearDown.length === 0) return undefined;
      const name = tearDown[0]!.name.replace(/^(the|a) /, '');
      const options = { folder: folderFor(name), number: 0, expectsMore: this.#expectsMore };
      const run = new AttemptRun(environment, state.firstTest, options);
      this.current = run;
      await run.execute({ main: [], tearDown });
      const attempt = run.finish();
      return attempt.status === 'passed' ? undefined : { name, facts: state.firstTest, attempt };
    } finally {
      this.current = undefined;
      if (state.isOutermost) environment.endShared();
    }
  }

  /** Blames an uncaught error on the code that it came from, or else on the running test. False if there is none. */
  blame(error: unknown): boolean {
    const phase = currentCaller()?.phase;
    // What a class hook starts, such as a server, is meant to outlive the hook.
    const isFromHook = phase?.isOver && phase.options.isClassSetUp;
    if (phase && !isFromHook) phase.stray(error);
    else this.current?.interrupt(error);
    return (phase && !isFromHook) || this.current !== undefined;
  }

  async #beginGroups(run: AttemptRun, { groups, facts }: TestDefinition): Promise<boolean> {
    for (const [depth, group] of groups.entries()) {
      let state = this.#groups.get(group);
      if (state) {
        run.result.errors.push(...state.errors.map((error) => ({ ...error })));
        run.skipped = state.skipped;
      } else {
        state = { firstTest: facts, isOutermost: depth === 0, errors: [], deferred: [] };
        if (group.setUp.length > 0) await run.execute({ main: group.setUp, tearDown: [] }, state.deferred);
        this.#groups.set(group, { ...state, errors: [...run.result.errors], skipped: run.skipped });
      }
      if (run.hasFailed || run.skipped) return false;
    }
    return true;
  }
}

function unexpectedPass(reason: string): Failure {
  return {
    message: `The test passed, but is marked expectedFailure: ${reason}\n  if that is mended, remove the option`,
    stack: '',
  };
}

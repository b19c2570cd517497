import type { Skip } from '../../browser/steps/errors.js';
import { currentCaller } from '../../browser/steps/phase.js';
import type { TestSink } from '../../report/ledger/events.js';
import type { Failure } from '../../report/model.js';
import { toFailure } from '../attempt/failure.js';
import { deferredCleanUp, type Group, runsAgainAfterLoss, type TestDefinition, type TestFacts } from '../definition.js';
import { AttemptRun } from './attempt.js';
import type { TestEnvironment } from './environment.js';
import { Leftovers } from './leftovers.js';

/** A test to run, and what has become of it in other workers. */
export interface Assignment {
  /** For its attachments, inside the report folder. */
  folder: string;
  attempts: number;
  failures: number;
  /** Whether another test is likely to follow. */
  expectsMore: boolean;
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
  readonly leftovers = new Leftovers();
  #expectsMore = true;
  readonly #groups = new Map<Group, GroupState>();

  /** Gives `lost` after an infrastructure failure, since the caller decides where the test runs again. */
  async runTest(
    environment: TestEnvironment,
    definition: TestDefinition,
    { folder, attempts, failures, expectsMore }: Assignment,
    sink: TestSink,
  ): Promise<'ended' | 'lost'> {
    this.#expectsMore = expectsMore;
    const { facts } = definition;
    sink.emit({ type: 'testBegun', limitMs: facts.testTimeout ?? environment.settings.testTimeout });
    this.leftovers.watch(environment.settings.timeout);
    for (; ; attempts++, failures++) {
      const run = new AttemptRun(environment, facts, { folder, number: attempts, expectsMore, sink });
      this.current = run;
      try {
        const canRun = await this.#beginGroups(run, definition);
        if (canRun) await run.execute(definition.runnables());
        if (run.skipped && !run.hasFailed) {
          sink.emit({ type: 'skipped', reason: run.skipped.message });
          return 'ended';
        }
        const reason = facts.expectedFailure;
        const isExpected = reason !== undefined && canRun && run.hasOwnFailure;
        const isSurprise = reason !== undefined && !run.hasFailed;
        if (isSurprise) run.recorder.errors.push(unexpectedPass(reason));
        const attempt = { ...run.finish(), ...(isExpected && { expectedFailure: reason }) };
        // A retry that failed as foretold would hide the pass.
        const hasRetry = failures < run.retries && !environment.settings.debug.stress;
        const willRetry = attempt.status === 'failed' && canRun && hasRetry && !isExpected && !isSurprise;
        sink.emit({
          type: 'attempt',
          attempt,
          willRetry: willRetry || runsAgainAfterLoss(attempt, attempts - failures),
        });
        if (!willRetry) return attempt.status === 'infrastructure' ? 'lost' : 'ended';
      } finally {
        this.current = undefined;
      }
    }
  }

  /** `sink` is that of one of the group's tests. It hears only of a failure. */
  async endGroup(
    environment: TestEnvironment,
    group: Group,
    folderFor: (name: string) => string,
    sink: TestSink,
  ): Promise<void> {
    const state = this.#groups.get(group);
    if (!state) return;
    this.#groups.delete(group);
    const deferred = state.deferred.reverse().map(deferredCleanUp);
    const tearDown = [...group.tearDown, ...deferred];
    try {
      if (tearDown.length === 0) return;
      const name = tearDown[0]!.name.replace(/^(the|a) /, '');
      const options = {
        folder: folderFor(name),
        number: 0,
        expectsMore: this.#expectsMore,
        sink: { ...sink, sendsSteps: false },
      };
      const run = new AttemptRun(environment, state.firstTest, options);
      this.current = run;
      await run.execute({ main: [], tearDown });
      const attempt = run.finish();
      if (attempt.status !== 'passed')
        sink.emit({ type: 'hookFailed', attempt, cleanUp: { className: group.name, name } });
    } finally {
      this.current = undefined;
      if (state.isOutermost) environment.endShared();
    }
  }

  /** Blames an uncaught error on the code that it came from, or else on the running test. Gives the problem if there is neither. */
  blame(error: unknown, root: string): string | undefined {
    const phase = currentCaller()?.phase;
    // What a class hook starts, such as a server, is meant to outlive the hook.
    const isFromHook = phase?.isOver && phase.options.isClassSetUp;
    if (phase && !isFromHook) phase.stray(error);
    else this.current?.interrupt(error);
    if ((phase && !isFromHook) || this.current) return undefined;
    const { message, stack } = toFailure(error, root);
    return `An uncaught error outside any test: ${message}\n${stack}`.trimEnd();
  }

  async #beginGroups(run: AttemptRun, { groups, facts }: TestDefinition): Promise<boolean> {
    for (const [depth, group] of groups.entries()) {
      let state = this.#groups.get(group);
      if (state) {
        run.recorder.errors.push(...state.errors.map((error) => ({ ...error })));
        run.skipped = state.skipped;
      } else {
        state = { firstTest: facts, isOutermost: depth === 0, errors: [], deferred: [] };
        if (group.setUp.length > 0) await run.execute({ main: group.setUp, tearDown: [] }, state.deferred);
        this.#groups.set(group, { ...state, errors: [...run.recorder.errors], skipped: run.skipped });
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

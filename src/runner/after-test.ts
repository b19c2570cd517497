// Runs one test in this process, and lends its browser to other work before the test's tear-down.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type Mocha from 'mocha';
import type { Browser } from '../browser/browser.js';
import type { Target } from '../browser/context/target.js';
import { outsidePhases } from '../browser/steps/phase.js';
import { redact } from '../log/secrets.js';
import type { TestSink } from '../report/ledger/events.js';
import type { Failure } from '../report/model.js';
import { SetupError } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import { testsAt } from './collect/at-lines.js';
import { definitions } from './collect/interface.js';
import { loadSuite } from './collect/load-suite.js';
import type { Runnable, TestDefinition } from './definition.js';
import { TestEnvironment } from './execute/environment.js';
import { Lifecycle } from './execute/lifecycle.js';
import { RunHooks } from './hooks/run-hooks.js';
import { WorkerHooks } from './hooks/worker-hooks.js';
import { specFiles, splitLine } from './schedule/spec-files.js';
import type { TestContext } from './test-context.js';
import type { Workbench } from './workbench.js';

export interface FinishedTest {
  definition: TestDefinition;
  context: TestContext;
  /** Only under `alsoIfFailed` can there be any. */
  failures: readonly Failure[];
  /** What `this` is in the test. */
  self: TestContext;
  lastTarget: Target;
}

type Work<T> = (browser: Browser, test: FinishedTest) => Promise<T>;

const UNLIMITED_MS = 2 ** 31 - 1;

/** `place` is `FILE:LINE`. */
export async function afterTest<T>(bench: Workbench, place: string, work: Work<T>): Promise<T> {
  return lendTest(bench, await testAt(place, bench.settings), work);
}

/** No report is written, and the history stays as it is. */
export async function lendTest<T>(
  { settings, pool }: Workbench,
  definition: TestDefinition,
  work: Work<T>,
  { alsoIfFailed = false, lifecycle = new Lifecycle() } = {},
): Promise<T> {
  let outcome: Promise<T> | undefined;
  const runnables = () => {
    const { main, tearDown, instance } = definition.runnables();
    const lend: Runnable = {
      name: 'the work after the test',
      async run({ context, failures, lastTarget, setTimeout: setTimeLimit }) {
        if (failures.length > 0 && !alsoIfFailed) return;
        setTimeLimit(UNLIMITED_MS);
        const test = { definition, context, failures, self: instance?.() ?? context, lastTarget: lastTarget() };
        outcome = outsidePhases(() => work(context.browser, test));
        await Promise.allSettled([outcome]);
      },
    };
    return alsoIfFailed ? { main, tearDown: [lend, ...tearDown] } : { main: [...main, lend], tearDown };
  };
  const failures: string[] = [];
  const emit: TestSink['emit'] = (event) => {
    if (event.type === 'skipped') failures.push(`It skipped itself. ${event.reason ?? ''}`);
    if (event.type === 'attempt' || event.type === 'hookFailed')
      failures.push(...event.attempt.errors.map(({ message, stack }) => `${message}\n${stack}`.trimEnd()));
  };

  const out = mkdtempSync(path.join(os.tmpdir(), 'selenaut-'));
  const environment = await TestEnvironment.create(
    { ...settings, trace: 'off', video: 'off', pages: { ...settings.pages, store: false } },
    pool,
    out,
    realNow(),
  );
  const [runHooks, workerHooks, sink] = [new RunHooks(), new WorkerHooks(1), { emit, sendsSteps: false }];
  try {
    await runHooks.setUp([settings]);
    await workerHooks.setUp(settings, environment.extensions, runHooks.data);
    const facts = { ...definition.facts, retries: 0, expectedFailure: undefined };
    const assignment = { folder: 'test', attempts: 0, failures: 0, expectsMore: false };
    await lifecycle.runTest(environment, { ...definition, facts, runnables }, assignment, sink);
    for (const group of definition.groups.toReversed())
      await lifecycle.endGroup(environment, group, (name) => name, sink);
  } finally {
    await workerHooks.tearDown().catch((error: Error) => failures.push(error.message));
    failures.push(...(await runHooks.tearDown()));
    environment.endShared(true);
    await environment.close();
    rmSync(out, { recursive: true, force: true });
  }
  const { className, name } = definition.facts;
  if (!outcome)
    throw new SetupError(
      `${className}.${name} did not pass, so there is nothing to go on from.\n${failures.join('\n')}`,
    );
  for (const text of failures.filter((each) => each.startsWith('In '))) console.error(redact(text));
  return outcome;
}

export async function testAt(place: string, settings: Workbench['settings']): Promise<TestDefinition> {
  const { entry, line } = splitLine(place, settings.root);
  if (line === undefined)
    throw new SetupError(`--after takes a test's file and line, as in specs/cart.spec.ts:12, not ${place}.`);
  const [file] = specFiles({ ...settings, specs: settings.specs.length > 0 ? settings.specs : [entry] }, [entry]) as [
    string,
  ];
  const tests = await testsIn(file, settings.root);
  const [first, ...others] = testsAt([line], tests, file, settings.root).map((test) => definitions.get(test)!);
  // The rows of one test are alike, so the first will do.
  const isAnother = ({ origin }: TestDefinition) => origin === undefined || origin.method !== first!.origin?.method;
  if (others.some(isAnother))
    throw new SetupError(`${place} stands for ${others.length + 1} tests. Name a line in one of them.`);
  return first!;
}

export async function testsIn(file: string, root: string): Promise<Mocha.Test[]> {
  const tests: Mocha.Test[] = [];
  const unused = () => Promise.resolve();
  const suite = await loadSuite(file, root, { runTest: unused, endGroup: unused }, { notesPlaces: true });
  suite.eachTest((test) => tests.push(test));
  return tests;
}

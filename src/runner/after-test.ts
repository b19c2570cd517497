// Runs one test in this process, and lends its browser to other work before the test's tear-down.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type Mocha from 'mocha';
import type { Browser } from '../browser/browser.js';
import { outsidePhases } from '../browser/steps/phase.js';
import { redact } from '../log/secrets.js';
import type { TestSink } from '../report/ledger/events.js';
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
}

const UNLIMITED_MS = 2 ** 31 - 1;

/** `place` is `FILE:LINE`. No report is written, and the history stays as it is. */
export async function afterTest<T>(
  { settings, pool }: Workbench,
  place: string,
  work: (browser: Browser, test: FinishedTest) => Promise<T>,
): Promise<T> {
  const definition = await testAt(place, settings);
  let outcome: Promise<T> | undefined;
  const lend: Runnable = {
    name: 'the work after the test',
    async run(test) {
      if (test.hasFailed()) return;
      test.setTimeout(UNLIMITED_MS);
      outcome = outsidePhases(() => work(test.context.browser, { definition, context: test.context }));
      await Promise.allSettled([outcome]);
    },
  };
  const runnables = () => {
    const { main, tearDown } = definition.runnables();
    return { main: [...main, lend], tearDown };
  };
  const failures: string[] = [];
  const emit: TestSink['emit'] = (event) => {
    if (event.type === 'skipped') failures.push(`It skipped itself. ${event.reason ?? ''}`);
    if (event.type === 'attempt' || event.type === 'hookFailed')
      failures.push(...event.attempt.errors.map(({ message, stack }) => `${message}\n${stack}`.trimEnd()));
  };

  const out = mkdtempSync(path.join(os.tmpdir(), 'selenaut-'));
  const environment = await TestEnvironment.create(
    { ...settings, trace: 'off', pages: { ...settings.pages, store: false } },
    pool,
    out,
    realNow(),
  );
  const [lifecycle, runHooks, workerHooks, sink] = [
    new Lifecycle(),
    new RunHooks(),
    new WorkerHooks(1),
    { emit, sendsSteps: false },
  ];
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

async function testAt(place: string, settings: Workbench['settings']): Promise<TestDefinition> {
  const { entry, line } = splitLine(place, settings.root);
  if (line === undefined)
    throw new SetupError(`--after takes a test's file and line, as in specs/cart.spec.ts:12, not ${place}.`);
  const [file] = specFiles({ ...settings, specs: settings.specs.length > 0 ? settings.specs : [entry] }, [entry]) as [
    string,
  ];
  const tests: Mocha.Test[] = [];
  const unused = () => Promise.resolve();
  (await loadSuite(file, settings.root, { runTest: unused, endGroup: unused }, { notesPlaces: true })).eachTest(
    (test) => tests.push(test),
  );
  const [first, ...others] = testsAt([line], tests, file, settings.root).map((test) => definitions.get(test)!);
  // The rows of one test are alike, so the first will do.
  const isAnother = ({ origin }: TestDefinition) => origin === undefined || origin.method !== first!.origin?.method;
  if (others.some(isAnother))
    throw new SetupError(`${place} stands for ${others.length + 1} tests. Name a line in one of them.`);
  return first!;
}

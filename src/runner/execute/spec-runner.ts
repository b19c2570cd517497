import path from 'node:path';
import Mocha from 'mocha';
import type { Settings } from '../../config/settings.js';
import { loadExtensions } from '../../extensions/load.js';
import { describeLoadError, forgetModules } from '../../extensions/modules.js';
import type { Extensions } from '../../extensions/types.js';
import { sinkFor, type TestSink } from '../../report/ledger/events.js';
import { messageOf } from '../../support/errors.js';
import { safeFolderName } from '../../support/file-name.js';
import { setInterval } from '../../support/real-time.js';
import { firstLinesOf, testsAt } from '../collect/at-lines.js';
import { definitions, type Executor } from '../collect/interface.js';
import { loadSuite } from '../collect/load-suite.js';
import { narrow } from '../collect/narrow.js';
import { type Group, type TestDefinition, type TestFacts } from '../definition.js';
import { WorkerHooks } from '../hooks/worker-hooks.js';
import type { FromWorker, Listing, ListOptions, ToWorker, Work } from '../schedule/messages.js';
import type { BrowserPool } from './browser-pool.js';
import { TestEnvironment } from './environment.js';
import { Lifecycle } from './lifecycle.js';

interface Current {
  work: Work;
  environment: TestEnvironment;
  runner: Mocha.Runner;
  error?: unknown;
}

const UNCAUGHT = ['uncaughtException', 'unhandledRejection'] as const;

/** Loads spec files into Mocha, and has Mocha run the tests that the scheduler hands over. */
export class SpecRunner implements Executor {
  readonly #files = new Map<string, Mocha.Suite>();
  readonly #environments = new Map<number, TestEnvironment>();
  readonly #settings = new Map<number, Settings>();
  readonly #hooks = new WorkerHooks(Number(process.env.SELENAUT_WORKER));
  readonly #lifecycle = new Lifecycle();
  #current?: Current;
  #onAnswer?: (mayBegin: boolean) => void;

  constructor(
    private readonly start: Extract<ToWorker, { type: 'start' }>,
    private readonly pool: BrowserPool,
    private readonly send: (message: FromWorker) => void,
  ) {
    this.#takeUncaught();
    setInterval(() => send({ type: 'alive', limitMs: this.#lifecycle.current?.limitMs }), 1000).unref();
  }

  async list(request: Extract<ToWorker, { type: 'list' }>): Promise<Listing> {
    const loaded: Extensions[] = [];
    for (const entries of request.extensions) loaded.push(await loadExtensions(entries, this.start.root));
    const tests: TestFacts[][] = [];
    const errors: Listing['errors'] = {};
    for (const file of request.files) {
      try {
        tests.push(await this.#testsIn(file, request.lines[file], request));
      } catch (error) {
        if (!request.goesOn) throw error;
        errors[file] = messageOf(error);
      }
    }
    return {
      tests: tests.flat(),
      errors,
      hasSessionFactory: loaded.some(({ sessionFactory }) => sessionFactory),
      hasRunParts: loaded.some(({ runParts }) => runParts.length > 0),
    };
  }

  async run(work: Work): Promise<void> {
    const settings = work.settings ?? this.#settings.get(work.variant)!;
    this.#settings.set(work.variant, settings);
    if (work.settings) await this.#closeEnvironment(work.variant);
    const environment =
      this.#environments.get(work.variant) ??
      (await TestEnvironment.create(settings, this.pool, this.start.out, this.start.startedAt));
    this.#environments.set(work.variant, environment);
    for (const other of this.#environments.values()) if (other !== environment) other.endShared(true);
    await this.#hooks.setUp(settings, environment.extensions, work.runData);

    const ranks = new Map(work.tests.map(({ key }, rank) => [key, rank]));
    const root = await this.#load(work.file);
    const restore = narrow(root, (test) => ranks.get(definitions.get(test)!.facts.key));
    const runner = new Mocha.Runner(root, { cleanReferencesAfterRun: false });
    const current: Current = { work, environment, runner };
    this.#current = current;
    // Only a hook at the top of a file of classes is still Mocha's own.
    runner.on(
      'fail',
      (_, error) =>
        (current.error ??= describeLoadError(error, path.join(this.start.root, work.file), this.start.root)),
    );
    await new Promise((resolve) => {
      runner.run(resolve);
      this.#takeUncaught();
    });
    runner.dispose();
    restore();
    if (current.error) throw current.error as Error;
  }

  async runTest(definition: TestDefinition): Promise<void> {
    const current = this.#current!;
    if (current.work.asksFirst && !(await this.#ask())) return void current.runner.abort();
    const { id, ...assignment } = current.work.tests.find(({ key }) => key === definition.facts.key)!;
    const expectsMore = current.work.hasMore || current.work.tests.at(-1)!.id !== id;
    try {
      const { environment } = current;
      const outcome = await this.#lifecycle.runTest(
        environment,
        definition,
        { ...assignment, expectsMore },
        this.#sinkFor(id),
      );
      // The class starts afresh, with its setUpClass, wherever the scheduler sends the rest of it.
      if (outcome === 'lost') current.runner.abort();
    } catch (error) {
      current.error = error;
      current.runner.abort();
    }
  }

  async endGroup(group: Group): Promise<void> {
    const current = this.#current!;
    const [{ id, folder }] = current.work.tests as [Work['tests'][0]];
    try {
      const folderFor = (name: string) => `${folder}/${safeFolderName(`${group.name}-${name}`)}`;
      await this.#lifecycle.endGroup(current.environment, group, folderFor, this.#sinkFor(id));
    } catch (error) {
      current.error ??= error;
    }
  }

  answer(mayBegin: boolean): void {
    this.#onAnswer?.(mayBegin);
  }

  async finish(): Promise<void> {
    await this.#lifecycle.leftovers.settle();
    await this.#hooks.tearDown();
  }

  async forget(): Promise<void> {
    this.#files.clear();
    for (const [variant, environment] of this.#environments) {
      environment.endShared(true);
      // Specs will import an extension anew, and its hooks must set up that copy.
      if (environment.extensions.runParts.length > 0) await this.#closeEnvironment(variant);
    }
    await this.pool.dropWarm();
    forgetModules();
  }

  async close(): Promise<void> {
    this.#current?.runner.abort();
    await this.#hooks.tearDown().catch((error: unknown) => console.error(messageOf(error)));
    await Promise.all([...this.#environments.values()].map((environment) => environment.close()));
  }

  async #testsIn(file: string, lines: number[] | undefined, { withLines }: ListOptions): Promise<TestFacts[]> {
    const all: Mocha.Test[] = [];
    (await this.#load(file, withLines ?? lines !== undefined)).eachTest((test) => all.push(test));
    const named = lines ? testsAt(lines, all, file, this.start.root) : all;
    const firstLines = withLines ? firstLinesOf(named, file, this.start.root) : [];
    return named.map((test, at) => ({ ...definitions.get(test)!.facts, line: firstLines[at] }));
  }

  async #closeEnvironment(variant: number): Promise<void> {
    const environment = this.#environments.get(variant);
    this.#environments.delete(variant);
    environment?.endShared(true);
    await environment?.close();
  }

  #sinkFor(id: string): TestSink {
    return sinkFor(id, this.send, this.#current!.work.sendsSteps);
  }

  #ask(): Promise<boolean> {
    this.send({ type: 'ask' });
    return new Promise((resolve) => (this.#onAnswer = resolve));
  }

  /** Each file has a root suite of its own, so that its tests run alike in whichever worker they land. */
  async #load(file: string, notesPlaces = false): Promise<Mocha.Suite> {
    if (!this.#files.has(file)) this.#files.set(file, await loadSuite(file, this.start.root, this, { notesPlaces }));
    return this.#files.get(file)!;
  }

  /** Mocha would answer an uncaught error by starting the next test, while this one has yet to clean up. */
  #takeUncaught(): void {
    const blame = (error: unknown) => {
      const problem = this.#lifecycle.blame(error, this.start.root);
      if (problem) this.send({ type: 'problem', text: problem });
    };
    for (const event of UNCAUGHT) process.removeAllListeners(event).on(event, blame);
  }
}

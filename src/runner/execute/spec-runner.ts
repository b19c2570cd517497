import path from 'node:path';
import Mocha from 'mocha';
import type { Settings } from '../../config/settings.js';
import { loadExtensions } from '../../extensions/load.js';
import { describeLoadError, forgetModules } from '../../extensions/modules.js';
import type { Extensions } from '../../extensions/types.js';
import { messageOf } from '../../support/errors.js';
import { safeFolderName } from '../../support/file-name.js';
import { setInterval } from '../../support/real-time.js';
import { notePlaces, testsAt } from '../collect/at-lines.js';
import { definitions, type Executor, selenautInterface } from '../collect/interface.js';
import { loadSpec } from '../collect/load-spec.js';
import { narrow } from '../collect/narrow.js';
import { type Group, Skip, type TestDefinition, type TestFacts } from '../definition.js';
import { WorkerHooks } from '../hooks/worker-hooks.js';
import type { FromWorker, Listing, ToWorker, Work } from '../schedule/messages.js';
import type { BrowserPool } from './browser-pool.js';
import { TestEnvironment } from './environment.js';
import { toFailure } from './failure.js';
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

  async list({ files, lines, extensions }: Extract<ToWorker, { type: 'list' }>): Promise<Listing> {
    const loaded: Extensions[] = [];
    for (const entries of extensions) loaded.push(await loadExtensions(entries, this.start.root));
    const tests: TestFacts[] = [];
    for (const file of files) {
      const all: Mocha.Test[] = [];
      (await this.#load(file, file in lines)).eachTest((test) => all.push(test));
      const named = lines[file] ? testsAt(lines[file], all, file, this.start.root) : all;
      for (const test of named) tests.push(definitions.get(test)!.facts);
    }
    return {
      tests,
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
    this.send({ type: 'begin', id, limitMs: definition.facts.testTimeout ?? current.environment.settings.testTimeout });
    try {
      const outcome = await this.#lifecycle.runTest(
        current.environment,
        definition,
        { ...assignment, expectsMore },
        {
          attempt: (attempt, willRetry) => this.send({ type: 'attempt', id, attempt, willRetry }),
          late: (failure) => this.send({ type: 'late', id, failure }),
        },
      );
      if (outcome instanceof Skip) this.send({ type: 'skipped', id, reason: outcome.message });
      // The class starts afresh, with its setUpClass, wherever the scheduler sends the rest of it.
      else if (outcome.status === 'infrastructure') current.runner.abort();
    } catch (error) {
      current.error = error;
      current.runner.abort();
    }
  }

  async endGroup(group: Group): Promise<void> {
    const current = this.#current!;
    const [{ id, folder }] = current.work.tests as [Work['tests'][0]];
    try {
      const failed = await this.#lifecycle.endGroup(
        current.environment,
        group,
        (name) => `${folder}/${safeFolderName(`${group.name}-${name}`)}`,
      );
      if (failed)
        this.send({ type: 'hookFailed', id, className: group.name, name: failed.name, attempt: failed.attempt });
    } catch (error) {
      current.error ??= error;
    }
  }

  answer(mayBegin: boolean): void {
    this.#onAnswer?.(mayBegin);
  }

  finish(): Promise<void> {
    return this.#hooks.tearDown();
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
    await this.finish().catch((error: unknown) => console.error(messageOf(error)));
    await Promise.all([...this.#environments.values()].map((environment) => environment.close()));
  }

  async #closeEnvironment(variant: number): Promise<void> {
    const environment = this.#environments.get(variant);
    this.#environments.delete(variant);
    environment?.endShared(true);
    await environment?.close();
  }

  #ask(): Promise<boolean> {
    this.send({ type: 'ask' });
    return new Promise((resolve) => (this.#onAnswer = resolve));
  }

  /** Each file has a root suite of its own, so that its tests run alike in whichever worker they land. */
  async #load(file: string, notesPlaces = false): Promise<Mocha.Suite> {
    if (this.#files.has(file)) return this.#files.get(file)!;
    const { root } = this.start;
    const absolute = path.resolve(root, file);
    const mocha = new Mocha({ ui: selenautInterface(Mocha, root, this) as never, forbidOnly: false });
    // An odd value, so that any timeout that a describe block sets can be told from it.
    mocha.suite.timeout(60_001);
    if (notesPlaces) notePlaces(mocha.suite);
    await loadSpec(mocha, absolute, root);
    this.#files.set(file, mocha.suite);
    return mocha.suite;
  }

  /** Mocha would answer an uncaught error by starting the next test, while this one has yet to clean up. */
  #takeUncaught(): void {
    const blame = (error: unknown) =>
      this.#lifecycle.blame(error) || this.send({ type: 'stray', failure: toFailure(error, this.start.root) });
    for (const event of UNCAUGHT) process.removeAllListeners(event).on(event, blame);
  }
}

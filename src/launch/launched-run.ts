// What `launch()` gives: tests and browsers in the runner's own process. The host has the rest.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { callSite } from '../browser/steps/command.js';
import { flagsOfEnvironment, loadPlan } from '../config/load.js';
import { checkOneVariant } from '../config/lookup.js';
import type { RunPlan } from '../config/settings.js';
import { redact } from '../log/secrets.js';
import type { RunNews } from '../report/ledger/events.js';
import { tagsIn } from '../runner/collect/describe-blocks.js';
import type { TestFacts } from '../runner/definition.js';
import type { RunData } from '../runner/hooks/run-hooks.js';
import { WorkerHooks } from '../runner/hooks/worker-hooks.js';
import { activityCount, keepingProcessAlive } from '../support/background.js';
import { ignore, messageOf, SetupError } from '../support/errors.js';
import { checkKeys } from '../support/nearest.js';
import { pause } from '../support/real-time.js';
import { relativePath, userFrames } from '../support/stack.js';
import type { BeginOptions, LaunchedTest, LaunchOptions, Selenaut } from './api.js';
import { Environments } from './environments.js';
import { HostLink } from './host-link.js';
import { OpenTest } from './open-test.js';

const TEXTS = ['config', 'job', 'browser', 'grid', 'baseUrl', 'channel', 'out', 'build', 'trace', 'video'] as const;
// A test may be waiting for its page, as for a route's handler, with nothing else that keeps the process alive.
const IDLE_TEST_MS = 5000;

export class LaunchedRun {
  readonly #hooks: WorkerHooks;
  readonly #tests = new Set<OpenTest>();
  readonly #beginning = new Set<Promise<unknown>>();
  /** The tests that were given an `id`. */
  readonly #identified: { id: unknown; title: string; key: string }[] = [];
  #closing?: Promise<number>;

  static async start(options: LaunchOptions): Promise<Selenaut> {
    const wanted = planFor(options);
    const joining = HostLink.join(wanted);
    const tell = (message: Parameters<HostLink['send']>[0]) =>
      void joining.then(({ link }) => link.send(message), ignore);
    const environments = new Environments({
      locate: async (browser) => (browser.grid ? (await joining).link.call('locate', browser) : browser),
      browser: (info) => tell({ type: 'event', event: { type: 'browser', info } }),
      notice: (text) => tell({ type: 'event', event: { type: 'notice', text } }),
      session: (id, grid) => tell({ type: 'session', id, grid }),
    });
    environments.warmUp(wanted);
    const { link, plan, runData, worker } = await joining.catch(async (error: unknown) => {
      await environments.close();
      throw error;
    });
    const run = new LaunchedRun(link, plan, runData, environments, worker);
    return { begin: (title, given) => run.begin(title, given), close: () => run.close() };
  }

  private constructor(
    private readonly link: HostLink,
    private readonly plan: RunPlan,
    private readonly runData: RunData,
    private readonly environments: Environments,
    worker: number,
  ) {
    this.#hooks = new WorkerHooks(worker);
    process.on('beforeExit', this.#onIdle);
  }

  begin(title: string, options: BeginOptions = {}): Promise<LaunchedTest> {
    const begun = keepingProcessAlive(this.#begin(title, options, callSite()));
    const settled: Promise<unknown> = begun.catch(ignore).then(() => this.#beginning.delete(settled));
    this.#beginning.add(settled);
    return begun;
  }

  close(): Promise<number> {
    return (this.#closing ??= keepingProcessAlive(this.#close()));
  }

  async #begin(title: string, options: BeginOptions, site: Error): Promise<LaunchedTest> {
    if (this.#closing) throw new Error('begin() was called after close(). Call launch() again.');
    const facts = factsFor(title, options, this.plan, site);
    try {
      const { id } = options;
      const earlier = this.#identified.findLast((each) => each.id === id && each.title === title);
      const planned = await this.link.call('plan', facts, earlier?.key ?? null);
      if (id !== undefined) this.#identified.push({ id, title, key: planned.key });
      const environment = await this.environments.take(this.plan);
      await this.#hooks.setUp(environment.settings, environment.extensions, this.runData);
      const test = new OpenTest(this.link, environment, { ...facts, name: planned.name }, planned, site);
      void test.finished.catch(ignore).then(() => {
        this.environments.giveBack(environment);
        if (test.isEnded) this.#tests.delete(test);
      });
      const context = await test.begun;
      this.#tests.add(test);
      return context;
    } catch (error) {
      if (error instanceof SetupError) this.#tell({ type: 'problem', text: error.message });
      throw error;
    }
  }

  async #close(): Promise<number> {
    process.off('beforeExit', this.#onIdle);
    await Promise.all(this.#beginning);
    const untold: string[] = [];
    try {
      for (const test of [...this.#tests]) {
        const failure = test.isEnded ? await test.finished.then(ignore) : await test.abandon();
        if (failure) untold.push(failure);
      }
    } finally {
      await this.environments.close();
    }
    await this.#hooks.tearDown().catch((error: unknown) => {
      untold.push(messageOf(error));
      this.#tell({ type: 'problem', text: messageOf(error) });
    });
    const left = await this.link.call('leave');
    if (left.isLast) await this.link.closed;
    this.link.close();
    untold.push(...left.untold);
    if (untold.length > 0) throw new Error(redact(untold.join('\n\n')));
    return left.code;
  }

  /** `close` was forgotten. */
  readonly #onIdle = (): void => {
    const closeIfStillIdle = async () => {
      const before = activityCount();
      if ([...this.#tests].some((test) => !test.isEnded)) await pause(IDLE_TEST_MS);
      if (activityCount() === before) await this.close();
    };
    closeIfStillIdle().catch((error: unknown) => {
      console.error(messageOf(error));
      process.exitCode ||= 1;
    });
  };

  #tell(event: RunNews): void {
    this.link.send({ type: 'event', event });
  }
}

function planFor(options: LaunchOptions): RunPlan {
  checkKeys(options, [...TEXTS, 'headed', 'timeout', 'updateSnapshots']);
  const odd = TEXTS.find((name) => !['string', 'undefined'].includes(typeof options[name]));
  if (odd) throw new TypeError(`The option "${odd}" of launch() must be a text, not ${typeof options[odd]}.`);
  const { config = flagsOfEnvironment().config, job = flagsOfEnvironment().job, timeout } = options;
  const plan = loadPlan({ ...options, config, job, timeout: timeout?.toString() });
  checkOneVariant(plan, 'launch()');
  return plan;
}

function factsFor(title: string, options: BeginOptions, { root, variants }: RunPlan, site: Error): TestFacts {
  if (typeof title !== 'string' || title.trim() === '')
    throw new TypeError("begin() takes the test's title, as in await selenaut.begin('Pays').");
  checkKeys(options, ['file', 'suite', 'tags', 'id']);
  const { file: given = outermostFile(site, root), tags = [] } = options;
  const file = relativePath(root, given.startsWith('file:') ? fileURLToPath(given) : path.resolve(root, given));
  const className = options.suite || file;
  return {
    ...{ key: title, file, batch: className, className, suiteTitle: className, name: title, title },
    tags: [...new Set([...tags.map((tag) => tag.replace(/^@/, '')), ...tagsIn([className, title])])],
    // The runner may have any tests open at once, so none shares its state.
    isolation: variants[0].settings.isolation === 'warm' ? 'warm' : 'test',
  };
}

/** A helper may call `begin` for the test. */
function outermostFile(site: Error, root: string): string {
  const frame = userFrames(site.stack, root).at(-1);
  return frame?.place.replace(/(:\d+){2}$/, '') ?? 'tests';
}

// The UI's own side: it lists the tests, looks for changes, and runs one thing at a time on workers that it keeps.
import { type Debugging, type RunPlan, withSettings } from '../config/settings.js';
import { TASK_FILE } from '../config/tasks.js';
import { redact } from '../log/secrets.js';
import { Run } from '../runner/run.js';
import type { ListedTest } from '../runner/schedule/listed-test.js';
import { filesOfVariants } from '../runner/schedule/spec-files.js';
import { WorkerPool } from '../runner/schedule/worker-pool.js';
import { Services } from '../runner/services.js';
import { Watched } from '../runner/watch/watched.js';
import { stopAllProcesses } from '../session/process-group.js';
import { ignore, messageOf } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import { within } from '../support/time.js';
import type { Command } from './commands.js';
import { LiveRun } from './live-run.js';
import { PageUpkeep } from './page-upkeep.js';
import { RunFolders } from './run-folders.js';
import { Store } from './state.js';
import { TestCatalog } from './test-catalog.js';

const LOOK_AGAIN_MS = 150;

type Task = Extract<Command, { type: 'run' }> | { type: 'repair' };

export class Workspace {
  readonly store = new Store();
  readonly #pages = new PageUpkeep(this.store, () => this.#plan);
  readonly #sources: LiveRun['sources'] = new Map();
  #folders?: RunFolders;
  #plan: RunPlan;
  #watched!: Watched;
  #catalog!: TestCatalog;
  #workerPool?: WorkerPool;
  #services = new Services();
  /** The workers have read the user's files since the last run. */
  #isFresh = true;
  #isConfigured = true;
  #isOver = false;
  #live?: LiveRun;
  #next?: Task;
  #wake: () => void = ignore;
  #stop: () => void = ignore;

  /** Throws if the configuration cannot be used, or a named file is not there. A later fault is shown in the UI. */
  constructor(
    private readonly load: () => RunPlan,
    private readonly named: string[],
  ) {
    this.#plan = load();
    if (named.length > 0) filesOfVariants(this.#plan, named);
  }

  get folders(): RunFolders {
    return (this.#folders ??= new RunFolders());
  }

  pictureOf(id: string): Buffer | undefined {
    return this.#live?.pictures.get(id);
  }

  obey(command: Command): void {
    const { store } = this;
    switch (command.type) {
      case 'run':
      case 'repair':
        this.#next = command as Task;
        return this.#wake();
      case 'stop':
        this.#next = undefined;
        return this.#stop();
      case 'watch': {
        const chosen = new Set(command.ids);
        const others = store.state.watched.filter((id) => !chosen.has(id));
        return store.set({ watched: command.isOn ? [...others, ...chosen] : others });
      }
      case 'stopMode':
        return store.set({ stopMode: command.mode });
      case 'line':
        return this.#live?.sendLine(command.id, command.line);
      case 'check':
        return void this.#pages.check();
      case 'apply':
        return void this.#pages.apply(command.patch);
    }
  }

  async work(interrupted: Promise<void>): Promise<void> {
    const working = this.#work();
    try {
      await Promise.race([working, interrupted]);
      this.#isOver = true;
      this.obey({ type: 'stop' });
      // Not for a listing, since a spec may never finish loading.
      if (this.store.state.activity === 'running') await working;
    } finally {
      await Promise.all([this.#closeWorkers(), this.#pages.close()]);
      await Promise.all([stopAllProcesses(), this.#services.stop()]);
      await this.#folders?.remove();
    }
  }

  async #work(): Promise<void> {
    const rest = () => within(LOOK_AGAIN_MS, new Promise<void>((resolve) => (this.#wake = resolve)), ignore);
    await this.#begin();
    while (!this.#isOver) {
      const affected = await this.#noteChanges();
      const task = this.#next ?? (affected.length > 0 ? ({ type: 'run', ids: affected } satisfies Task) : undefined);
      this.#next = undefined;
      if (!task || this.#isOver || !this.#isConfigured) await rest();
      else await (task.type === 'run' ? this.#run(task) : this.#repair());
    }
  }

  get #workers(): WorkerPool {
    const plan = { ...this.#plan, out: this.folders.current };
    return (this.#workerPool ??= new WorkerPool(plan, realNow(), { isKept: true }));
  }

  async #closeWorkers(): Promise<void> {
    const closing = this.#workerPool?.close();
    this.#workerPool = undefined;
    await closing;
  }

  async #closeServers(): Promise<void> {
    await this.#closeWorkers();
    await this.#services.stop();
    this.#services = new Services();
  }

  async #begin(): Promise<void> {
    this.#catalog = new TestCatalog(this.#plan, this.named);
    const listing = this.#list([]);
    this.#watched = new Watched(this.#plan, this.named);
    await listing;
  }

  async #list(changed: string[]): Promise<void> {
    this.#forgetSpecs();
    const failed = (error: unknown) => ({ problem: redact(messageOf(error)) });
    this.store.set({ ...(await this.#catalog.list(this.#workers, changed).catch(failed)), activity: 'idle' });
  }

  #forgetSpecs(): void {
    this.#workerPool?.forgetSpecs();
    this.#isFresh = true;
  }

  /** Gives the watched tests that a change affects. */
  async #noteChanges(): Promise<string[]> {
    const { specs, hasFewer, needsRestart } = this.#watched.changes();
    if (needsRestart) await this.#restart();
    else if (this.#isConfigured && (specs.length > 0 || hasFewer)) await this.#list(specs);
    else return [];
    const watched = this.#testsWith(this.store.state.watched);
    return watched.filter(({ file }) => needsRestart || specs.includes(file)).map(({ id }) => id);
  }

  #testsWith(ids: string[]): ListedTest[] {
    const wanted = new Set(ids);
    return this.store.state.tests.filter(({ id }) => wanted.has(id));
  }

  async #restart(): Promise<void> {
    this.store.set({ activity: 'listing' });
    await this.#closeServers();
    try {
      this.#plan = this.load();
      this.#isConfigured = true;
    } catch (error) {
      this.#isConfigured = false;
      return this.store.set({ activity: 'idle', problem: redact(messageOf(error)) });
    }
    await this.#begin();
  }

  async #run({ ids, toStep }: Extract<Task, { type: 'run' }>): Promise<void> {
    const tests = this.#testsWith(ids);
    if (tests.length === 0) return;
    const files = [...new Set(tests.map(({ file }) => file))];
    const only = new Set(tests.map(({ id }) => id));
    const plan = this.#planWith(toStep && this.#breakpoint(ids[0]!, toStep));
    const stopped = new Promise<void>((resolve) => (this.#stop = resolve));
    let wasStopped = false;
    void stopped.then(() => (wasStopped = true));

    const live = (this.#live = new LiveRun(this.store, this.folders, only));
    await this.folders.begin([...only]);
    if (!this.#isFresh) this.#forgetSpecs();
    this.#isFresh = false;
    const workerPool = this.#workers.on('message', live.onMessage);
    // A job's own task is no file that could be named.
    const named = files.some((file) => file.startsWith(TASK_FILE)) ? this.named : files;
    const run = new Run(plan, named, { only, write: ignore }, { workerPool, services: this.#services });
    run.events.subscribe(live.onEvent, { wantsSteps: true });
    await run.execute(stopped).catch((error: unknown) => live.notice(messageOf(error)));
    workerPool.off('message', live.onMessage);
    // The workers are still in their tests.
    if (wasStopped) await this.#closeWorkers();
    live.end();
    for (const [id, sources] of live.sources) this.#sources.set(id, sources);
    this.#watched.excuseWrites();
    this.store.set({ activity: 'idle' });
  }

  #breakpoint(id: string, { attempt, index }: { attempt: number; index: number }): Debugging['atStep'] {
    const sources = this.#sources.get(id)?.[attempt] ?? [];
    const source = sources[index];
    return source ? { source, earlier: sources.slice(0, index).filter((each) => each === source).length } : undefined;
  }

  /** `--shard` and `--last-failed` have narrowed the list already. */
  #planWith(atStep: Debugging['atStep']): RunPlan {
    const { stopMode } = this.store.state;
    const plan = { ...this.#plan, out: this.folders.current, shard: undefined, lastFailed: false };
    return withSettings(plan, ({ debug }) => ({
      debug: { ...debug, atFailure: stopMode !== 'never', step: stopMode === 'steps' && !atStep, atStep },
    }));
  }

  /** Of the UI's latest run or, if that had no failure, of the last `selenaut run`. */
  async #repair(): Promise<void> {
    const { latestRun, progress } = this.store.state;
    const hasFailed = latestRun.some((id) => progress[id]?.status === 'failed');
    const stopped = new Promise<void>((resolve) => (this.#stop = resolve));
    this.store.set({ activity: 'repairing' });
    // A repair starts the application itself, perhaps on the same port, and needs the Grid's slots.
    await this.#closeServers();
    await this.#pages.repair(hasFailed ? this.folders.current : this.#plan.out, stopped);
    this.store.set({ activity: 'idle' });
  }
}

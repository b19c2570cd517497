// Trials of Selenaut's own specs, in one worker that is kept between them.
import type { RunPlan, Stress } from '../../config/settings.js';
import { History } from '../../report/history/history.js';
import { RunEvents } from '../../report/ledger/events.js';
import { Ledger } from '../../report/ledger/ledger.js';
import { SetupError } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import type { Batch } from '../schedule/batches.js';
import { browsersInUse, checkCapacity } from '../schedule/capacity.js';
import { Scheduler } from '../schedule/scheduler.js';
import { filesOfVariants, namedLines } from '../schedule/spec-files.js';
import { type PlannedTest, planTests } from '../schedule/test-list.js';
import { WorkerPool } from '../schedule/worker-pool.js';
import type { WorkerOutput } from '../schedule/worker-process.js';
import { Services } from '../services.js';
import { Application } from './application.js';
import { planForTrial, type TrialTest, type Trials, type Verdicts } from './trials.js';

export class SpecTrials implements Trials {
  readonly #grids = new Services();
  readonly #application: Application;
  readonly #planned = new Map<TrialTest, PlannedTest>();
  #pool: WorkerPool;
  #scheduler?: Scheduler;
  #isPoolUsed = false;
  #hasRunHooks = false;

  constructor(
    private readonly plan: RunPlan,
    private readonly named: string[],
    private readonly notice: (text: string) => void,
    private readonly output?: WorkerOutput,
  ) {
    this.#application = new Application(plan, notice);
    this.#pool = this.#newPool();
  }

  async list(): Promise<TrialTest[]> {
    const { plan } = this;
    const files = filesOfVariants(plan, this.named);
    const listing = await this.#pool.list([...new Set(files.flat())], namedLines(plan, this.named));
    this.#hasRunHooks = listing.hasRunParts;
    const all = planTests({ ...plan, repeat: 1 }, files, listing.tests, new History(plan.history)).tests;
    const tests = all.filter(({ facts }) => !facts.skip && facts.expectedFailure === undefined);
    await checkCapacity(await this.#grids.startGrids(plan, browsersInUse(plan, tests)), listing.hasSessionFactory);
    const earlier = new Map<string, TrialTest[]>();
    for (const test of tests) {
      const { id, file, className, name, browser } = test.result;
      const lane = `${test.variant} ${browser}`;
      const batch = JSON.stringify([lane, file, test.facts.batch]);
      const follows = test.sharesState ? (earlier.get(batch) ?? []) : [];
      const trialTest = {
        id,
        file,
        className,
        name,
        browser,
        lane,
        follows,
        waitMs: plan.variants[test.variant]!.settings.timeout,
      };
      if (test.sharesState) earlier.set(batch, [...follows, trialTest]);
      this.#planned.set(trialTest, test);
    }
    return [...this.#planned.keys()];
  }

  async run(trialTests: TrialTest[], stress: Stress, isClean: boolean): Promise<Verdicts> {
    const restarting = isClean && this.#isPoolUsed ? this.#replacePool() : this.#pool.forgetSpecs();
    this.#isPoolUsed = true;
    const [{ plan, runData }] = await Promise.all([this.#application.fresh(this.#hasRunHooks), restarting]);
    this.#application.throwIfClosed();
    const tests = trialTests.map((trialTest) => {
      const test = this.#planned.get(trialTest)!;
      return { ...test, result: { ...test.result, attempts: [], quarantine: undefined } };
    });
    const verdicts: Verdicts = new Map();
    const events = new RunEvents();
    const ledger = new Ledger(events);
    events.emit({ type: 'planned', tests: tests.map(({ result }) => [result.id, result]) });
    events.subscribe((event) => {
      if (event.type === 'notice') this.notice(event.text);
      if (event.type !== 'verdict' || event.result.status === 'skipped') return;
      const trialTest = trialTests.find(({ id }) => id === event.result.id);
      if (trialTest) verdicts.set(trialTest, event.result.attempts.at(-1)!);
    });
    const trialPlan = planForTrial(this.#grids.withGrids(plan), stress);
    const scheduler = new Scheduler(trialPlan, inBatches(tests), this.#pool, ledger, { runData });
    this.#scheduler = scheduler;
    await scheduler.run(1).finally(() => scheduler.stop());
    if (ledger.problems.size > 0) throw new SetupError([...ledger.problems].join('\n'));
    return verdicts;
  }

  abilities(trialTest: TrialTest): ReturnType<Trials['abilities']> {
    const channel = this.#pool.browsers.get(this.#planned.get(trialTest)!.result.browser)?.channel;
    return { canDelay: channel !== 'webdriver', canSlow: channel === 'cdp' };
  }

  async close(): Promise<void> {
    this.#scheduler?.stop();
    await this.#application.close(() => this.#pool.close());
    await this.#grids.stop();
  }

  async #replacePool(): Promise<void> {
    await this.#pool.close();
    this.#application.throwIfClosed();
    this.#pool = this.#newPool();
  }

  #newPool(): WorkerPool {
    const pool = new WorkerPool(this.plan, realNow(), { isKept: true, output: this.output }).on('news', (news) => {
      if (news.type === 'notice') this.notice(news.text);
    });
    pool.at(0, true);
    return pool;
  }
}

/** Neighbours of one class stay together, so that its hooks run once for them. */
function inBatches(tests: PlannedTest[]): Batch[] {
  const batches: Batch[] = [];
  for (const test of tests) {
    const last = batches.at(-1)?.at(-1);
    const isSibling = last?.facts.file === test.facts.file && last.facts.batch === test.facts.batch;
    const joins = isSibling && (last.facts.className === test.facts.className || last.result.order < test.result.order);
    if (joins) batches.at(-1)!.push(test);
    else batches.push([test]);
  }
  return batches;
}

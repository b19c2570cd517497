// Looks for what makes tests fail, and blames a cause only if it fails them again and again while a control passes.
import type { Stress } from '../../config/settings.js';
import { groupBy } from '../../report/group.js';
import type { Attempt, Call } from '../../report/model.js';
import { realNow } from '../../support/real-time.js';
import { stressKey } from '../attempt/stressor.js';
import { ordersOf, shrink, shuffled } from './orders.js';
import { controlOf, delaysOf, SLOWDOWNS } from './stresses.js';
import { nameOf, type TrialTest, type Trials } from './trials.js';

const CONFIRMATIONS = 2;
// The rest of the time is first offered to the orders.
const SHARE_FOR_SINGLE_TESTS = 0.7;
const SHARE_FOR_RUNS_ALONE = 0.35;
// Stress takes time, so the end of a test's own time is no race.
const OUT_OF_TIME = /^[^\n]* timed out after [\d.]+ s|^Timeout of \d+ms exceeded/;

/** It fails when it runs after `before`, under `stress`. */
export interface Finding {
  kind: 'stress' | 'after' | 'needs' | 'again' | 'plain';
  test: TrialTest;
  before: TrialTest[];
  stress: Stress;
  /** The tests that it must, or must not, follow. */
  others: TrialTest[];
  attempt: Attempt;
}

export interface SearchOptions {
  seed: string;
  budgetMs: number;
  progress(text: string): void;
  notice(text: string): void;
}

export class Search {
  readonly findings = new Map<TrialTest, Finding>();
  /** The tests that pass by themselves, with their requests. */
  readonly #passing = new Map<TrialTest, Call[]>();
  readonly #ranAlone = new Set<TrialTest>();
  readonly #began = realNow();
  #trialCount = 0;
  #isCutShort = false;

  constructor(
    private readonly trials: Trials,
    private readonly tests: TrialTest[],
    private readonly options: SearchOptions,
  ) {}

  get tally(): { trials: number; examined: number; isCutShort: boolean } {
    return { trials: this.#trialCount, examined: this.#ranAlone.size, isCutShort: this.#isCutShort };
  }

  /** The likeliest causes come first. A failure that is in hand when the time is up is still explained. */
  async run(): Promise<void> {
    const { seed, budgetMs } = this.options;
    // The last test first: a server that outlives the trials then holds nothing yet from the tests that it may need.
    for (const test of this.tests.toReversed())
      if (realNow() - this.#began < budgetMs * SHARE_FOR_RUNS_ALONE) await this.#runAlone(test);
    const waiting = shuffled(this.tests, seed, ({ id }) => id);
    while (waiting[0] && realNow() - this.#began < budgetMs * SHARE_FOR_SINGLE_TESTS)
      await this.#examine(waiting.shift()!);
    const met = this.tests.filter((test) => this.#passing.has(test));
    for (const lane of groupBy(met, (test) => [test.lane])) await this.#tryOrders(lane);
    this.#isCutShort ||= waiting.length > 0;
    while (waiting[0] && this.#hasTime()) await this.#examine(waiting.shift()!);
    for (const [test, calls] of this.#passing) {
      const stresses = this.findings.has(test) ? [] : delaysOf(calls, ['style', 'other'], test.waitMs);
      if (stresses.length > 0 && this.#hasTime()) this.options.progress(`${nameOf(test)}: late styles and images`);
      await this.#tryEach(test, stresses);
    }
  }

  #hasTime(): boolean {
    const hasTime = realNow() - this.#began < this.options.budgetMs;
    this.#isCutShort ||= !hasTime;
    return hasTime;
  }

  /** The last test's attempt. Nothing if it skipped itself, or lost its browser. */
  async #trial(
    before: TrialTest[],
    test: TrialTest,
    stress?: Stress,
    { isClean = !stress } = {},
  ): Promise<Attempt | undefined> {
    this.#trialCount++;
    const verdicts = await this.trials.run([...before, test], { ...stress, test: stressKey(test) }, isClean);
    const attempt = verdicts.get(test);
    return attempt?.status === 'infrastructure' ? undefined : attempt;
  }

  /** Twice in a row, since the first run may use up what it has found in the application. */
  async #runAlone(test: TrialTest): Promise<void> {
    this.options.progress(`${this.#ranAlone.add(test).size}/${this.tests.length} ${nameOf(test)}`);
    const attempt = await this.#trial(test.follows, test);
    if (!attempt) return this.options.notice(`${nameOf(test)} was left out: it skipped itself, or lost its browser.`);
    if (attempt.status === 'failed') return this.#explainAlone(test, attempt, 'plain');
    const second = await this.#trial(test.follows, test);
    if (second?.status === 'failed') {
      const staysFailing = (await this.#trial(test.follows, test))?.status === 'failed';
      return staysFailing ? this.#explainAlone(test, second, 'again') : this.#notePlain(test, second);
    }
    this.#passing.set(test, this.trials.abilities(test).canDelay ? (attempt.requests ?? []) : []);
  }

  async #examine(test: TrialTest): Promise<void> {
    if (!this.#ranAlone.has(test)) await this.#runAlone(test);
    const calls = this.#passing.get(test);
    if (!calls) return;
    this.options.progress(`${nameOf(test)}: late answers and a slow processor`);
    const { canDelay, canSlow } = this.trials.abilities(test);
    if (!canDelay) this.options.notice('Responses cannot be held back with this browser and channel.');
    if (!canSlow) this.options.notice('The processor can be slowed only in Chrome and Edge, on the cdp channel.');
    const delays = (...kinds: Call['kind'][]) => delaysOf(calls, kinds, test.waitMs);
    await this.#tryEach(test, [...delays('data'), ...delays('script', 'document'), ...(canSlow ? [SLOWDOWNS] : [])]);
  }

  async #tryEach(test: TrialTest, stresses: Stress[][]): Promise<void> {
    for (const degrees of stresses) {
      if (this.findings.has(test) || !this.#hasTime()) return;
      if (await this.#failureUnder(test, degrees.at(-1)!)) await this.#explainStress(test, degrees);
    }
  }

  async #failureUnder(test: TrialTest, stress: Stress): Promise<Attempt | undefined> {
    const attempt = await this.#trial(test.follows, test, stress);
    return attempt?.status === 'failed' && !OUT_OF_TIME.test(attempt.errors[0]?.message ?? '') ? attempt : undefined;
  }

  /** It has failed under the strongest of the degrees. */
  async #explainStress(test: TrialTest, degrees: Stress[]): Promise<void> {
    this.options.progress('  it failed; looking for the smallest cause');
    let [mildest, failing] = [0, degrees.length - 1];
    while (mildest < failing) {
      const middle = (mildest + failing) >> 1;
      if (await this.#failureUnder(test, degrees[middle]!)) failing = middle;
      else mildest = middle + 1;
    }
    // A degree that only just fails it would not repeat for the user.
    for (const stress of degrees.slice(failing)) {
      const attempt = await this.#confirm(
        test,
        () => this.#failureUnder(test, stress),
        () => this.#controlFor(test, stress),
      );
      if (attempt) this.#note({ kind: 'stress', test, before: test.follows, stress, others: [], attempt });
      if (this.findings.has(test)) return;
    }
    this.options.notice(`${nameOf(test)} failed under stress, but not again, so no cause is named.`);
  }

  /** Trials under stress share a process, so a failure may come from what an earlier one has left in its globals. */
  async #controlFor(test: TrialTest, stress: Stress): Promise<Attempt | undefined> {
    const attempt = await this.#trial(test.follows, test, controlOf(stress));
    if (attempt?.status !== 'failed') return attempt;
    return this.#trial(test.follows, test, controlOf(stress), { isClean: true });
  }

  /** Gives the failure if it came every time. A control that fails is a finding of its own. */
  async #confirm(
    test: TrialTest,
    suspect: () => Promise<Attempt | undefined>,
    control: () => Promise<Attempt | undefined>,
  ): Promise<Attempt | undefined> {
    for (let round = 0; ; round++) {
      const calm = await control();
      if (calm?.status === 'failed') this.#notePlain(test, calm);
      const attempt = calm?.status === 'passed' ? await suspect() : undefined;
      if (attempt?.status !== 'failed') return undefined;
      if (round + 1 === CONFIRMATIONS) return attempt;
    }
  }

  /** `otherwise` is the finding if no other test makes it pass. */
  async #explainAlone(test: TrialTest, first: Attempt, otherwise: 'plain' | 'again'): Promise<void> {
    const earlier = this.tests.slice(0, this.tests.indexOf(test)).filter(({ lane }) => lane === test.lane);
    const candidates = earlier.filter((each) => !test.follows.includes(each));
    const after = (others: TrialTest[]) =>
      this.#trial(
        earlier.filter((each) => others.includes(each) || test.follows.includes(each)),
        test,
      );
    const passesAfter = async (others: TrialTest[]) => (await after(others))?.status === 'passed';
    // Most often it needs a test of its own file, which saves running the whole suite.
    const neighbours = candidates.filter(({ file }) => file === test.file);
    for (const group of neighbours.length < candidates.length ? [neighbours, candidates] : [candidates]) {
      if (group.length === 0 || !(await passesAfter(group))) continue;
      const others = await shrink(group, passesAfter);
      const attempt = await this.#confirm(
        test,
        () => after([]),
        () => after(others),
      );
      if (attempt) return this.#note({ kind: 'needs', test, before: test.follows, stress: {}, others, attempt });
      break;
    }
    this.#note({ kind: otherwise, test, before: test.follows, stress: {}, others: [], attempt: first });
  }

  async #tryOrders(tests: TrialTest[]): Promise<void> {
    const orders = tests.length > 1 ? ordersOf(tests, this.options.seed) : [];
    for (const [at, order] of orders.entries()) {
      if (!this.#hasTime()) return;
      this.options.progress(`order ${at + 1}/${orders.length}`);
      this.#trialCount++;
      const verdicts = await this.trials.run(order, {}, true);
      const ran = [...verdicts.keys()];
      for (const [test, { status }] of verdicts)
        if (status === 'failed' && !this.findings.has(test))
          await this.#explainOrder(test, ran.slice(0, ran.indexOf(test)));
    }
  }

  async #explainOrder(test: TrialTest, earlier: TrialTest[]): Promise<void> {
    this.options.progress(`  ${nameOf(test)} failed; looking for the smallest cause`);
    const before = (others: TrialTest[]) =>
      earlier.filter((each) => others.includes(each) || test.follows.includes(each));
    const after = (others: TrialTest[]) => this.#trial(before(others), test);
    const candidates = earlier.filter((each) => !test.follows.includes(each));
    const others = await shrink(candidates, async (part) => (await after(part))?.status === 'failed');
    const attempt = await this.#confirm(
      test,
      () => after(others),
      () => after([]),
    );
    if (attempt) this.#note({ kind: 'after', test, before: before(others), stress: {}, others, attempt });
    if (!this.findings.has(test))
      this.options.notice(`${nameOf(test)} failed in one order, but not again, so no cause is named.`);
  }

  #notePlain(test: TrialTest, attempt: Attempt): void {
    this.#note({ kind: 'plain', test, before: test.follows, stress: {}, others: [], attempt });
  }

  #note(finding: Finding): void {
    if (!this.findings.has(finding.test)) this.findings.set(finding.test, finding);
  }
}

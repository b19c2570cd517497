// Turns the messages of Mocha's processes into a run's events.
import { quarantineOf } from '../config/quarantine.js';
import type { RunPlan } from '../config/settings.js';
import { groupBy } from '../report/group.js';
import { type Ledger, plannedResult } from '../report/ledger/ledger.js';
import type { TestResult } from '../report/model.js';
import { exitCode } from '../report/totals.js';
import { digest } from '../support/digest.js';
import { type FromMocha, keyOf, type TestIdentity } from './messages.js';
import type { MochaExit } from './mocha-process.js';

// So that a test's place in the run is the same in every shard.
const TESTS_PER_FILE = 100_000;

export class MochaEvents {
  /** Absent if Mocha ended before it had loaded the suite. */
  loaded?: Extract<FromMocha, { type: 'loaded' }>;
  readonly #heard = new Set<FromMocha['type']>();
  readonly #found = new Map<string, TestIdentity>();
  readonly #steady: Extract<FromMocha, { type: 'steady' }>[] = [];
  #countedFailures = 0;

  /** Without an `alias` from the command line, tests are named after the first browser that starts. */
  constructor(
    private readonly plan: RunPlan,
    private readonly ledger: Ledger,
    private alias?: string,
  ) {}

  get hasBegunLoading(): boolean {
    return this.#heard.has('loading');
  }

  readonly receive = (message: FromMocha): void => {
    const { emit } = this.ledger.events;
    this.#heard.add(message.type);
    // A test is unknown only if the message that planned it was lost.
    if ('test' in message) return this.ledger.get(message.test) && emit(message);
    switch (message.type) {
      case 'loaded': {
        this.loaded = message;
        const { shard } = this.plan;
        return (
          shard && emit({ type: 'facts', facts: { shard: { ...shard, digest: digest(message.files.join('\n')) } } })
        );
      }
      case 'found':
        for (const test of message.tests) this.#found.set(keyOf(test), test);
        return emit({ type: 'planned', tests: message.tests.map((test) => [keyOf(test), this.#resultFor(test)]) });
      case 'browser':
        if (this.alias === undefined) this.#nameAfter(message.info.alias);
        return emit(message);
      case 'counted':
        return void this.#countedFailures++;
      case 'steady':
        return void this.#steady.push(message);
      case 'notice':
      case 'warning':
      case 'problem':
        return emit(message);
    }
  };

  /** Sends the last events, once Mocha's process has ended. */
  end(exit: MochaExit): void {
    const { emit } = this.ledger.events;
    for (const [{ place, text }, ...repeats] of groupBy(this.#steady, ({ place, text }) => [place, text])) {
      const times = repeats.length > 0 ? `, ${repeats.length + 1} times` : '';
      emit({ type: 'warning', text: `--steady stepped in at ${place}${times}: ${text}` });
    }
    emit({ type: 'abandoned', tests: [...this.#found.keys()], reason: 'Mocha did not come to it' });
    const problem = exit.wasInterrupted ? undefined : this.#problemOf(exit);
    if (problem) emit({ type: 'problem', text: problem });
    emit({ type: 'ended', isInterrupted: exit.wasInterrupted });
  }

  /** Only a failure that the ledger has seen can be excused, so any other way for Mocha to fail is a problem. */
  #problemOf({ code, signal }: MochaExit): string | undefined {
    if (signal) return `Mocha died: it was ended by ${signal}.`;
    const { tests } = this.ledger;
    const mayHaveMore = !this.#heard.has('found') || this.loaded?.isParallel || tests.some(({ notRun }) => notRun);
    if (!this.#heard.has('testsEnded') && mayHaveMore)
      return `Mocha ended${code === 0 ? '' : ` with exit code ${code}`} before it had run every test.`;
    const isExplained =
      code <= this.#countedFailures && (this.#heard.has('mochaEnded') || exitCode(this.ledger.result()) !== 0);
    return code === 0 || isExplained ? undefined : `Mocha ended with exit code ${code}. Its own output says why.`;
  }

  #nameAfter(alias: string): void {
    this.alias = alias;
    const names = (test: TestIdentity) => {
      const { id, browser, quarantine } = this.#resultFor(test);
      return { id, browser, quarantine };
    };
    this.ledger.events.emit({ type: 'renamed', tests: [...this.#found].map(([key, test]) => [key, names(test)]) });
  }

  #resultFor({ index, browser: own, ...identity }: TestIdentity): TestResult {
    const [{ settings, job }] = this.plan.variants;
    const browser = own ?? this.alias ?? settings.browser;
    return plannedResult({
      id: `${identity.file}:${identity.className}.${identity.name} [${browser}]`,
      ...identity,
      browser,
      variant: '',
      job,
      order: Math.max(0, this.loaded?.files.indexOf(identity.file) ?? 0) * TESTS_PER_FILE + index,
      quarantine: identity.isCleanUp ? undefined : quarantineOf(settings.quarantine, identity, browser),
    });
  }
}

// Trials of a suite under its own Mocha, which starts anew for each.
import type { Flags } from '../config/flags.js';
import type { RunPlan, Stress } from '../config/settings.js';
import { addSecret } from '../log/secrets.js';
import { stressKey } from '../runner/execute/stressor.js';
import { Services } from '../runner/services.js';
import { Application } from '../runner/stress/application.js';
import { planForTrial, type TrialTest, type Trials, type Verdicts } from '../runner/stress/trials.js';
import { SetupError } from '../support/errors.js';
import type { JournalEntry } from './handoff.js';
import { checkOneVariant, launchMocha, movedBrowsers } from './launch.js';

// A trial has one order, runs to its end, and writes none of the suite's own reports.
const FOR_TRIALS = ['--no-parallel', '--no-bail', '--no-fail-zero', '--reporter', 'dot'];

interface MochaTrialsOptions {
  plan: RunPlan;
  flags: Flags;
  args: string[];
  env: NodeJS.ProcessEnv;
  notice: (text: string) => void;
}

export class MochaTrials implements Trials {
  readonly #grids = new Services();
  readonly #application: Application;
  #isChromium = true;

  constructor(private readonly options: MochaTrialsOptions) {
    checkOneVariant(options.plan);
    this.#application = new Application(options.plan, options.notice);
  }

  async list(): Promise<TrialTest[]> {
    const { plan, flags } = this.options;
    await this.#grids.startGrids(plan, movedBrowsers(plan, flags));
    const { timeout } = plan.variants[0].settings;
    const planned = (await this.#launch([], {})).flatMap((entry) => (entry.type === 'planned' ? entry.tests : []));
    if (planned.length === 0) throw new SetupError('No test found: Mocha has none with these arguments.');
    return planned.map((test) => ({ ...test, id: stressKey(test), lane: '', follows: [], waitMs: timeout }));
  }

  async run(tests: TrialTest[], stress: Stress): Promise<Verdicts> {
    const verdicts: Verdicts = new Map();
    for (const entry of await this.#launch(tests, stress)) {
      if (entry.type === 'browser') this.#isChromium = /chrom|edg/i.test(entry.info.name);
      if (entry.type !== 'attempt') continue;
      // A hook that fails keeps the next test from running.
      const test = entry.test.isCleanUp
        ? tests.find((each) => !verdicts.has(each))
        : tests.find(({ id }) => id === stressKey(entry.test));
      if (test && !verdicts.has(test)) verdicts.set(test, entry.attempt);
    }
    return verdicts;
  }

  abilities(): ReturnType<Trials['abilities']> {
    return { canDelay: this.#isChromium, canSlow: this.#isChromium };
  }

  async close(): Promise<void> {
    await this.#application.close();
    await this.#grids.stop();
  }

  async #launch(tests: TrialTest[], stress: Stress): Promise<JournalEntry[]> {
    const { flags, args, env } = this.options;
    const { plan } = await this.#application.fresh();
    this.#application.throwIfClosed();
    const grep = flags.grep === undefined ? [] : ['--grep', flags.grep];
    const { entries, errorOutput } = await launchMocha({
      plan: planForTrial(this.#grids.withGrids(plan), stress),
      flags,
      steady: false,
      trial: tests.map(({ id }) => id),
      args: [...args, ...grep, ...FOR_TRIALS],
      env,
      interrupted: new Promise(() => {}),
    });
    for (const entry of entries) if (entry.type === 'secrets') entry.secrets.forEach(addSecret);
    if (!entries.some(({ type }) => type === 'planned'))
      throw new SetupError(`Mocha ended before it ran a test:\n${errorOutput.trim()}`);
    return entries;
  }
}

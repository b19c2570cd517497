// Trials of a suite under its own Mocha, which starts anew for each.
import type { Flags } from '../config/flags.js';
import { checkOneVariant } from '../config/lookup.js';
import type { RunPlan, Stress } from '../config/settings.js';
import { stressKey } from '../runner/attempt/stressor.js';
import { Services } from '../runner/services.js';
import { Application } from '../runner/stress/application.js';
import { planForTrial, type TrialTest, type Trials, type Verdicts } from '../runner/stress/trials.js';
import { SetupError } from '../support/errors.js';
import { type FromMocha, keyOf, type TestIdentity } from './messages.js';
import { launchMocha, movedBrowsers } from './mocha-process.js';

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
    checkOneVariant(options.plan, 'selenaut mocha');
    this.#application = new Application(options.plan, options.notice);
  }

  async list(): Promise<TrialTest[]> {
    const { plan, flags } = this.options;
    await this.#grids.startGrids(plan, movedBrowsers(plan, flags));
    const { timeout } = plan.variants[0].settings;
    const found = (await this.#launch([], {})).flatMap((message) => (message.type === 'found' ? message.tests : []));
    const planned = found.filter(({ isCleanUp }) => !isCleanUp);
    if (planned.length === 0) throw new SetupError('No test found: Mocha has none with these arguments.');
    return planned.map((test) => ({
      ...test,
      id: stressKey(test),
      browser: '',
      lane: '',
      follows: [],
      waitMs: timeout,
    }));
  }

  async run(tests: TrialTest[], stress: Stress): Promise<Verdicts> {
    const verdicts: Verdicts = new Map();
    const found = new Map<string, TestIdentity>();
    for (const message of await this.#launch(tests, stress)) {
      if (message.type === 'browser') this.#isChromium = /chrom|edg/i.test(message.info.name);
      if (message.type === 'found') for (const test of message.tests) found.set(keyOf(test), test);
      if (message.type !== 'attempt' && message.type !== 'hookFailed') continue;
      // A hook that fails keeps the next test from running.
      const test =
        message.type === 'hookFailed'
          ? tests.find((each) => !verdicts.has(each))
          : tests.find(({ id }) => id === stressKey(found.get(message.test)!));
      if (test && !verdicts.has(test)) verdicts.set(test, message.attempt);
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

  async #launch(tests: TrialTest[], stress: Stress): Promise<FromMocha[]> {
    const { flags, args, env } = this.options;
    const { plan } = await this.#application.fresh();
    this.#application.throwIfClosed();
    const grep = flags.grep === undefined ? [] : ['--grep', flags.grep];
    const messages: FromMocha[] = [];
    const { errorOutput } = await launchMocha({
      plan: planForTrial(this.#grids.withGrids(plan), stress),
      flags,
      steady: false,
      sendsSteps: false,
      onMessage: (message) => messages.push(message),
      trial: tests.map(({ id }) => id),
      args: [...args, ...grep, ...FOR_TRIALS],
      env,
      interrupted: new Promise(() => {}),
    });
    if (!messages.some(({ type }) => type === 'found'))
      throw new SetupError(`Mocha ended before it ran a test:\n${errorOutput.trim()}`);
    return messages;
  }
}

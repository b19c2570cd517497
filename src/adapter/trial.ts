// A trial of `selenaut stress`, inside Mocha's process.
import type Mocha from 'mocha';
import type { UserContext } from '../browser/context/user-context.js';
import type { Tab } from '../channel/channel.js';
import type { Stress } from '../config/settings.js';
import type { AttemptListener } from '../runner/attempt/listener.js';
import { stressKey, Stressor } from '../runner/attempt/stressor.js';
import { narrow } from '../runner/collect/narrow.js';
import type { TestRecorder } from './test-recorder.js';

export class Trial implements AttemptListener {
  readonly #stressor: Stressor;
  #testsAhead: number;

  constructor(
    private readonly keys: string[],
    stress: Stress,
  ) {
    this.#stressor = new Stressor(stress);
    this.#testsAhead = keys.length - 1;
  }

  /** After the recorder, which must first see all of the tests. */
  follow(runner: Mocha.Runner, recorder: TestRecorder): void {
    const ranks = new Map(this.keys.map((key, rank) => [key, rank]));
    runner.on('start', () => narrow(runner.suite, (test) => ranks.get(stressKey(recorder.identify(test)))));
    runner.on('test', (test) => test.retries(0));
    runner.on('test end', () => this.#testsAhead--);
  }

  /** The hooks that lead to the last test are stressed with it, since they often open its page. */
  async beforeUse(userContext: UserContext, tab: () => Promise<Tab>): Promise<void> {
    if (this.#testsAhead === 0) await this.#stressor.beforeUse(userContext, tab);
  }
}

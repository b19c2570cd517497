// A launch's browsers. Tests that are open at once get one each, since a browser has one clipboard and one driver.
import { browserFor } from '../config/lookup.js';
import type { RunPlan } from '../config/settings.js';
import { BrowserPool, type BrowserPoolOptions } from '../runner/execute/browser-pool.js';
import { TestEnvironment } from '../runner/execute/environment.js';
import { ignore } from '../support/errors.js';
import { realNow } from '../support/real-time.js';

export class Environments {
  readonly #startedAt = realNow();
  readonly #pools: BrowserPool[] = [];
  readonly #all: Promise<TestEnvironment>[] = [];
  readonly #idle: TestEnvironment[] = [];

  constructor(private readonly options: BrowserPoolOptions) {}

  /** An idle session would hold a Grid's slot, and an extension may have a session factory. */
  warmUp({ variants: [{ settings }] }: RunPlan): void {
    const browser = browserFor(settings, settings.browser);
    if (!browser.grid && settings.extensions.length === 0) this.#poolAt(0).warmUp(browser);
  }

  async take({ variants: [{ settings }], out }: RunPlan): Promise<TestEnvironment> {
    const idle = this.#idle.pop();
    if (idle) return idle;
    const created = TestEnvironment.create(settings, this.#poolAt(this.#all.length), out, this.#startedAt);
    this.#all.push(created);
    return created;
  }

  giveBack(environment: TestEnvironment): void {
    this.#idle.push(environment);
  }

  async close(): Promise<void> {
    const appenders = this.#all.map((created) => created.then((environment) => environment.close(), ignore));
    await Promise.all([...appenders, ...this.#pools.map((pool) => pool.close())]);
  }

  #poolAt(index: number): BrowserPool {
    return (this.#pools[index] ??= new BrowserPool({ ...this.options, isInBackground: true }));
  }
}

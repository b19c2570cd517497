import type { RunPlan } from '../../config/settings.js';
import { stopAllProcesses } from '../../session/process-group.js';
import { SetupError } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { seconds } from '../../support/time.js';
import { type RunData, RunHooks } from '../hooks/run-hooks.js';
import { Services } from '../services.js';

const LONGEST_RESTART_MS = 3000;

/** The web servers and the extensions' run hooks. They start anew for each trial, unless that is too slow. */
export class Application {
  #services?: Services;
  #hooks?: RunHooks;
  #running?: { plan: RunPlan; runData?: RunData };
  #isKept = false;
  #isClosed = false;

  constructor(
    private readonly plan: RunPlan,
    private readonly notice: (text: string) => void,
  ) {}

  /** Gives the plan with the servers' addresses. */
  async fresh(hasRunHooks = false): Promise<{ plan: RunPlan; runData?: RunData }> {
    this.throwIfClosed();
    if (this.#running && this.#isKept) return this.#running;
    const began = realNow();
    await this.#stop();
    this.throwIfClosed();
    const plan = await (this.#services = new Services()).startWebServers(this.plan);
    this.#hooks = hasRunHooks ? new RunHooks() : undefined;
    await this.#hooks?.setUp(plan.variants.map(({ settings }) => settings));
    const tookMs = realNow() - began;
    // A first start may have had to build or compile.
    this.#isKept = tookMs > LONGEST_RESTART_MS * (this.#running ? 1 : 3);
    if (this.#isKept)
      this.notice(`The application takes ${seconds(tookMs)} to start, so it stays up, with what trials leave in it.`);
    return (this.#running = { plan, runData: this.#hooks?.data });
  }

  /** After Ctrl-C, a trial that is being prepared must start nothing more. */
  throwIfClosed(): void {
    if (this.#isClosed) throw new SetupError('The search was interrupted.');
  }

  /** `first` ends what still uses it. */
  async close(first?: () => Promise<void>): Promise<void> {
    this.#isClosed = true;
    await first?.();
    (await this.#hooks?.tearDown())?.forEach(this.notice);
    // Also ends a server that is still starting.
    await Promise.all([stopAllProcesses(), this.#services?.stop()]);
  }

  async #stop(): Promise<void> {
    (await this.#hooks?.tearDown())?.forEach(this.notice);
    await this.#services?.stop();
  }
}

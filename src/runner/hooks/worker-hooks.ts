import type { Settings } from '../../config/settings.js';
import type { Extensions } from '../../extensions/types.js';
import { SetupError } from '../../support/errors.js';
import { seconds, within } from '../../support/time.js';
import { callHook, HookStack } from './hook-stack.js';
import type { RunData } from './run-hooks.js';

/** The extensions' `setUpWorker` and `tearDownWorker`. Each has `testTimeout`. */
export class WorkerHooks {
  readonly #setUps = new Map<string, Promise<void>>();
  readonly #stack = new HookStack();

  constructor(private readonly worker: number) {}

  /** Sets up those that this worker has not met. One that has failed fails again, without a second call. */
  async setUp(settings: Settings, { runParts }: Extensions, data: RunData): Promise<void> {
    const { root, baseUrl, let: macros, testTimeout } = settings;
    const late = () => {
      throw new Error(`it took longer than testTimeout, ${seconds(testTimeout)}.`);
    };
    for (const { file, parts } of runParts) {
      const context = { root, baseUrl, let: macros, data: data[file], worker: this.worker };
      const call = (hook: 'setUpWorker' | 'tearDownWorker') =>
        callHook(`${file}: ${hook}`, root, () => within(testTimeout, Promise.resolve(parts[hook]?.(context)), late), {
          mayExit: hook === 'tearDownWorker',
        });
      if (!this.#setUps.has(file))
        this.#setUps.set(
          file,
          call('setUpWorker').then(() => this.#stack.push(() => call('tearDownWorker'))),
        );
      await this.#setUps.get(file);
    }
  }

  async tearDown(): Promise<void> {
    await Promise.allSettled(this.#setUps.values());
    this.#setUps.clear();
    const failures = await this.#stack.unwind();
    if (failures.length > 0) throw new SetupError(failures.join('\n'));
  }
}

import { types } from 'node:util';
import { type OpenStep, Phase, type PendingCommand, runInPhase, type StepStart } from '../../browser/phase.js';
import { ignore } from '../../support/errors.js';
import { seconds, within } from '../../support/time.js';

// Longer than a turn of the waiting loop.
const DRAIN_MS = 1500;

/** Runs hooks and test bodies in one phase, under one time limit. */
export class Stage {
  readonly phase: Phase;
  #timer?: NodeJS.Timeout;
  #abort: (error: unknown) => void = () => {};
  #running = '';
  #limitMs = 0;
  #endsAt = 0;

  constructor(
    name: string,
    limitMs: number,
    beginStep: (start: StepStart) => OpenStep,
    onStray: (error: unknown) => void,
  ) {
    this.phase = new Phase(name, beginStep, (error) => (this.phase.isOver ? onStray(error) : this.#abort(error)));
    this.setTimeout(limitMs);
  }

  /** Stops the clock. Gives the function that starts it again. */
  suspend(): () => void {
    clearTimeout(this.#timer);
    const leftMs = this.#endsAt - Date.now();
    return () => void (this.phase.isOver || this.setTimeout(this.#limitMs, leftMs));
  }

  setTimeout(ms: number, leftMs = ms): void {
    clearTimeout(this.#timer);
    [this.#limitMs, this.#endsAt] = [ms, Date.now() + leftMs];
    this.#timer = setTimeout(
      () => {
        const waiting = [...this.phase.unfinished].findLast(({ running }) => running !== undefined);
        const error = new Error(
          `${capitalised(this.#running)} timed out after ${seconds(ms)}${waiting ? `\n  it was waiting to ${waiting.title}` : ''}`,
        );
        this.#abort(Object.assign(error, { stack: waiting?.site.stack ?? '' }));
      },
      Math.min(Math.max(0, leftMs), 2 ** 31 - 1),
    );
  }

  /** Rejects if the work fails, times out, or leaves a command that nobody awaited. */
  async run(name: string, work: () => unknown): Promise<void> {
    this.#running = name;
    try {
      const result = await new Promise((resolve, reject) => {
        this.#abort = reject;
        Promise.resolve(runInPhase(this.phase, work)).then(resolve, reject);
      });
      if (types.isGeneratorObject(result))
        throw new Error(`${capitalised(name)} is a generator, so its body never ran. Use async and await.`);
      // An await on a command takes effect a moment after it is reached, and a rejection is reported later still.
      await new Promise((resolve, reject) => ((this.#abort = reject), setImmediate(resolve)));
      const [forgotten] = this.phase.unfinished;
      if (forgotten) throw notAwaited(forgotten);
    } catch (error) {
      this.phase.wasCutShort = true;
      throw error;
    }
  }

  /** Refuses further commands, and lets those under way come back before anything else uses the browser. */
  async end(): Promise<void> {
    clearTimeout(this.#timer);
    this.phase.isOver = true;
    const running = [...this.phase.unfinished].flatMap((each) =>
      each.running && !each.runsUserCode ? [each.running] : [],
    );
    if (running.length > 0) await within(DRAIN_MS, Promise.all(running), ignore);
  }
}

function notAwaited({ title, site, wasAwaited, problem }: PendingCommand): Error {
  const advice = wasAwaited ? 'Put await before the call that leads to it.' : 'Put await before it.';
  return Object.assign(new Error(problem ?? `A command was not awaited: ${title}\n  ${advice}`), { stack: site.stack });
}

function capitalised(name: string): string {
  return name.replace(/^the /, 'The ').replace(/^a /, 'A ');
}

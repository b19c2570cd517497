// One launch, as its host sees it.
import type { BrowserSettings, GridSettings, RunPlan } from '../config/settings.js';
import type { RunNews, TestEvent } from '../report/ledger/events.js';
import type { TestResult } from '../report/model.js';
import { exitCode, failsRun } from '../report/totals.js';
import type { TestFacts } from '../runner/definition.js';
import { OpenSessions } from '../session/open-sessions.js';
import { ignore, messageOf } from '../support/errors.js';
import type { HostedRun } from './hosted-run.js';
import type { HostCalls, PlannedAttempt } from './messages.js';

export class Member implements HostCalls {
  /** It was the last to leave, and the run is over. */
  hasEndedRun = false;
  #plan!: RunPlan;
  #leaving?: ReturnType<HostCalls['leave']>;
  #hasJoined = false;
  readonly #tests = new Map<string, { result: TestResult; folder: string }>();
  readonly #untold: string[] = [];
  readonly #problems: string[] = [];
  readonly #sessions = new OpenSessions();
  /** With the addresses of those that the host has started. */
  readonly #grids = new Map<string, GridSettings>();

  constructor(
    private readonly run: HostedRun,
    readonly print: (text: string) => void,
  ) {}

  async join(plan: RunPlan): ReturnType<HostCalls['join']> {
    this.#plan = plan;
    this.#hasJoined = true;
    try {
      return await this.run.join(this, plan);
    } catch (error) {
      this.hear({ type: 'problem', text: messageOf(error) });
      await this.leave().catch(ignore);
      throw error;
    }
  }

  async locate(browser: BrowserSettings): Promise<BrowserSettings> {
    const [located = browser] = await this.run.services.startGrids(this.#plan, [browser]);
    if (located.grid) this.#grids.set(located.grid.name, located.grid);
    return located;
  }

  plan(facts: TestFacts, earlier: string | null): PlannedAttempt {
    const known = this.#tests.get(earlier ?? '');
    const isRetry = known?.result.status === 'failed' || known?.result.status === 'quarantined';
    const { result, folder } = isRetry ? known : this.run.add(facts, this.#plan.variants[0].settings);
    this.#tests.set(result.id, { result, folder });
    this.run.events.emit({ type: 'testBegun', test: result.id });
    return { key: result.id, name: result.name, folder, number: result.attempts.length };
  }

  failsRun(key: string): boolean {
    return failsRun(this.#tests.get(key)!.result, this.#plan);
  }

  hear(event: TestEvent | RunNews): void {
    this.run.events.emit(event);
    if (event.type === 'problem') this.#problems.push(event.text);
    if (event.type !== 'lateError' || !this.failsRun(event.test)) return;
    const { message, stack } = event.failure;
    this.#untold.push(
      `"${this.#tests.get(event.test)!.result.name}" failed after it had ended:\n${message}\n${stack}`.trimEnd(),
    );
  }

  noteSession(id: string, grid?: GridSettings): void {
    this.#sessions.note(id, grid && (this.#grids.get(grid.name) ?? grid));
  }

  leave(): ReturnType<HostCalls['leave']> {
    return (this.#leaving ??= this.#leave());
  }

  /** Its socket has closed, perhaps since its process was killed. */
  async vanish(): Promise<void> {
    if (this.#hasJoined) await this.leave().catch(ignore);
  }

  async #leave(): ReturnType<HostCalls['leave']> {
    this.run.events.emit({ type: 'abandoned', tests: [...this.#tests.keys()], reason: 'its process ended first' });
    await this.#sessions.endAll();
    const isLast = this.run.remove(this);
    const failures = isLast ? await this.run.finish().finally(() => (this.hasEndedRun = true)) : [];
    const tests = [...this.#tests.values()].map(({ result }) => result);
    const [error] = [...this.#problems, ...failures];
    const code = exitCode({ tests, error, failOnFlaky: this.#plan.failOnFlaky || undefined });
    return { code, untold: [...this.#untold, ...failures], isLast };
  }
}

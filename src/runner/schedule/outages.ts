// Notices that an application is down, so that a dead build does not take all night.
import { outcomeOf } from '../../report/changes/join.js';
import type { RunEvents } from '../../report/ledger/events.js';
import type { Outage, TestResult } from '../../report/model.js';
import { plural } from '../../report/text.js';
import { answers } from '../../session/web-server.js';
import { poll, seconds } from '../../support/time.js';

const TESTS_IN_A_ROW = 10;
const MOST_PROBED = 3;
const PROBE_MS = 1000;

/** The tests of one application that have failed for an outage, since the last that did not. */
interface Streak {
  outages: Outage[];
  classes: Set<string>;
  /** At this many, the run waits for the application or, if it has waited already, gives it up. */
  limit: number;
  hasWaited: boolean;
  waiting?: Promise<void>;
  givenUp?: string;
}

export interface OutageOptions {
  waitMs: number;
  /** Browsers on a Grid may reach what this process cannot. */
  usesGrid: boolean;
}

/** `application` is the origin of a test's `baseUrl`, or empty if it has none. */
export class Outages {
  readonly #streaks = new Map<string, Streak>();
  #isStopped = false;

  constructor(
    private readonly events: RunEvents,
    private readonly options: OutageOptions,
  ) {}

  /** Why the application's other tests are left out, if they are. */
  reasonToSkip(application: string): string | undefined {
    return this.#streaks.get(application)?.givenUp;
  }

  /** Resolves once it is decided whether the application's next test may begin. */
  async decided(application: string): Promise<void> {
    await this.#streaks.get(application)?.waiting;
  }

  stop(): void {
    this.#isStopped = true;
  }

  note(application: string, { status, attempts, file, className }: TestResult): void {
    const known = this.#streaks.get(application);
    if (status === 'skipped' || status === 'quarantined' || known?.givenUp) return;
    const outage = status === 'failed' ? attempts.at(-1)?.errors[0]?.outage : undefined;
    // A test that needs no page says nothing of the application.
    if (!outage && attempts.at(-1)?.steps.length === 0) return;
    if (!outage) return void this.#streaks.delete(application);
    const streak = known ?? { outages: [], classes: new Set<string>(), limit: TESTS_IN_A_ROW, hasWaited: false };
    this.#streaks.set(application, streak);
    streak.outages.push(outage);
    streak.classes.add(`${file} ${className}`);
    if (streak.outages.length < streak.limit || streak.classes.size < 2 || streak.waiting) return;
    if (streak.hasWaited) return this.#giveUp(streak);
    streak.hasWaited = true;
    streak.waiting = this.#waitFor(application, streak).finally(() => (streak.waiting = undefined));
  }

  async #waitFor(application: string, streak: Streak): Promise<void> {
    const { waitMs, usesGrid } = this.options;
    this.events.emit({ type: 'notice', text: `${sentence(streak)} Waiting up to ${seconds(waitMs)} for it.` });
    const pages = streak.outages.filter(({ method }) => method === 'GET').map(({ url }) => url);
    const urls = pages.length > 0 ? [...new Set(pages)].slice(-MOST_PROBED) : [originOf(streak)];
    const isOver = () => this.#isStopped || this.#streaks.get(application) !== streak;
    const probe = async () => isOver() || (await Promise.all(urls.map(answers))).includes(true) || undefined;
    const isBack = await poll(waitMs, probe, PROBE_MS);
    if (isOver()) return;
    if (!isBack && !usesGrid) return this.#giveUp(streak);
    streak.limit = streak.outages.length + (isBack ? TESTS_IN_A_ROW : 1);
    if (isBack) this.events.emit({ type: 'notice', text: `${originOf(streak)} answers again, and the run goes on.` });
  }

  #giveUp(streak: Streak): void {
    streak.givenUp = stateOf(streak);
    const text = `${sentence(streak)} Its other tests are not run. To run them anyway, set "stopIfDown" to false.`;
    this.events.emit({ type: 'warning', text });
  }
}

function originOf({ outages }: Streak): string {
  return new URL(outages.at(-1)!.url).origin;
}

function stateOf(streak: Streak): string {
  return `the application at ${originOf(streak)} ${outcomeOf(streak.outages.map(({ status }) => status))}`;
}

function sentence(streak: Streak): string {
  return `${plural(streak.outages.length, 'test')} in a row have failed, since ${stateOf(streak)}.`;
}

// The run that a host keeps for its launches.
import type { RunPlan, Settings } from '../config/settings.js';
import { ConsoleReporter } from '../report/console.js';
import { History } from '../report/history/history.js';
import { RunEvents } from '../report/ledger/events.js';
import { finishRun, storeRootOf } from '../report/ledger/finish.js';
import { baseUrlsOf } from '../report/ledger/ledger.js';
import { type OpenRun, openRun } from '../report/ledger/open-run.js';
import type { RunResult, TestResult } from '../report/model.js';
import { readResults } from '../report/read.js';
import { preloadReporters } from '../report/write.js';
import { currentCommit } from '../runner/commit.js';
import type { TestFacts } from '../runner/definition.js';
import { FolderNames } from '../runner/folders.js';
import { RunHooks } from '../runner/hooks/run-hooks.js';
import { resultFor } from '../runner/planned-result.js';
import { Services } from '../runner/services.js';
import { stopAllProcesses } from '../session/process-group.js';
import { digest } from '../support/digest.js';
import { ignore } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import type { HostCalls } from './messages.js';
import type { Runner } from './runner-process.js';

interface Launch {
  print(text: string): void;
}

export class HostedRun {
  readonly events = new RunEvents();
  readonly services = new Services();
  readonly #launches = new Set<Launch>();
  readonly #hooks = new RunHooks();
  readonly #folders = new FolderNames();
  readonly #ids = new Set<string>();
  readonly #baseUrls = new Set<string>();
  #joined = 0;
  #lastToLeave?: Launch;
  #opening?: Promise<OpenRun & { plan: RunPlan; terminal: ConsoleReporter }>;
  #settingUp?: Promise<void>;
  #commitNoted?: Promise<void>;
  /** What an earlier host of this runner has reported, as when its files run one after another. */
  #earlier?: RunResult;

  constructor(
    private readonly runner: Runner,
    private readonly onEnding: () => void,
  ) {}

  get isUnused(): boolean {
    return this.#joined === 0;
  }

  get isEnding(): boolean {
    return this.#lastToLeave !== undefined;
  }

  print(text: string): void {
    ([...this.#launches][0] ?? this.#lastToLeave)?.print(text);
  }

  /** The first launch's plan decides on the history, and has its `setUpRun` called. */
  async join(launch: Launch, wanted: RunPlan): ReturnType<HostCalls['join']> {
    this.#launches.add(launch);
    const worker = ++this.#joined;
    await (this.#opening ??= this.#open(wanted));
    const plan = await this.services.startWebServers(wanted);
    for (const url of baseUrlsOf(plan)) this.#baseUrls.add(url);
    this.events.emit({ type: 'facts', facts: { baseUrls: [...this.#baseUrls] } });
    await (this.#settingUp ??= this.#hooks.setUp([plan.variants[0].settings]));
    return { plan, runData: this.#hooks.data, worker };
  }

  add(facts: TestFacts, settings: Settings): { result: TestResult; folder: string } {
    let result = resultFor(facts, settings);
    for (let number = 2; this.#ids.has(result.id); number++)
      result = resultFor({ ...facts, name: `${facts.name} (${number})` }, settings);
    result.order = this.#ids.size;
    this.events.emit({ type: 'planned', tests: [[result.id, result]] });
    return { result, folder: this.#claim(result) };
  }

  /** Gives whether it was the last, which then has to call `finish`. */
  remove(launch: Launch): boolean {
    this.#launches.delete(launch);
    if (this.#launches.size > 0) return false;
    this.#lastToLeave = launch;
    this.onEnding();
    return true;
  }

  /** Gives the failures of `tearDownRun`. */
  async finish(): Promise<string[]> {
    const opened = await this.#opening?.catch(ignore);
    if (!opened) return [];
    const { ledger, plan, terminal, close } = opened;
    try {
      const failures = await this.#hooks.tearDown();
      for (const text of failures) this.events.emit({ type: 'problem', text });
      await this.#commitNoted;
      this.events.emit({ type: 'ended', isInterrupted: false });
      const earlier = this.#earlier;
      // A launch that could not start must not leave the earlier report green.
      if (ledger.tests.length === 0 && !(earlier && ledger.problems.size > 0)) return failures;
      await finishRun(ledger.result(), {
        startedBy: ledger.startedBy,
        out: plan.out,
        history: new History(plan.history, earlier?.id),
        entersHistory: true,
        terminal,
        storeRoot: storeRootOf(plan),
        earlier,
      });
      return failures;
    } finally {
      await Promise.all([stopAllProcesses(), this.services.stop()]);
      close();
    }
  }

  async #open(plan: RunPlan) {
    const { events, runner } = this;
    const id = runner.isTestRunner ? digest(runner.key, 13) : undefined;
    this.#earlier = id === undefined ? undefined : resultsWithId(plan.out, id);
    for (const test of this.#earlier?.tests ?? []) this.#claim(test);
    const terminal = new ConsoleReporter({ ...plan, write: (text) => this.print(text) });
    events.subscribe((event) => (event.type === 'notice' ? terminal.notice(event.text) : undefined));
    const opened = await openRun(plan, 'launch', realNow(), events, { keepsReports: this.#earlier !== undefined });
    if (id !== undefined) events.emit({ type: 'facts', facts: { id } });
    this.#commitNoted = currentCommit(plan.root).then((commit) => events.emit({ type: 'facts', facts: { commit } }));
    void preloadReporters();
    return { ...opened, plan, terminal };
  }

  #claim({ id, className, name, browser }: TestResult): string {
    this.#ids.add(id);
    return this.#folders.claim(className, name, browser);
  }
}

function resultsWithId(out: string, id: string): RunResult | undefined {
  try {
    const run = readResults(out);
    return run.id === id ? run : undefined;
  } catch {
    return undefined;
  }
}

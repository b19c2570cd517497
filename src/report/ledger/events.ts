// What happens in a run, as it happens. Workers and the adapter send these, and the ledger makes the results of them.
import type { Attempt, BrowserInfo, Failure, LogLine, RunResult, Step, TestResult } from '../model.js';

export type RunFacts = Pick<
  RunResult,
  'id' | 'startedAt' | 'build' | 'commit' | 'failOnFlaky' | 'baseUrls' | 'shard' | 'flags'
> & {
  /** The command that runs these tests. */
  command: 'run' | 'mocha' | 'launch';
  /** Under `selenaut mocha`: its arguments, but for those that choose tests. */
  mochaArgs?: string[];
};

export type RunCommand = Pick<RunFacts, 'command' | 'mochaArgs'>;

/** From inside an attempt. They are made only if someone listens. `index` is the step's place in its attempt. */
export type StepEvent =
  | { type: 'stepBegun'; index: number; step: Step }
  | { type: 'stepEnded'; index: number; step: Step }
  | { type: 'output'; line: LogLine };

/** What becomes of one test. */
export type TestProgress =
  | StepEvent
  | { type: 'testBegun'; limitMs?: number }
  | { type: 'attempt'; attempt: Attempt; willRetry: boolean }
  | { type: 'skipped'; reason?: string }
  /** Code that the test left running has failed since. */
  | { type: 'lateError'; failure: Failure }
  /** With `cleanUp`, that of the test's class has failed. Without, the hook was planned in the place of a test. */
  | { type: 'hookFailed'; attempt: Attempt; cleanUp?: Pick<TestResult, 'className' | 'name'> };

/** `test` is the key under which it was planned. */
export type TestEvent = TestProgress & { test: string };

/** About the run as a whole, from any of its processes. */
export type RunNews =
  | { type: 'browser'; info: BrowserInfo }
  /** For the console only. */
  | { type: 'notice'; text: string }
  /** For the reports too. */
  | { type: 'warning'; text: string }
  /** A fault that belongs to no test. It fails the run. */
  | { type: 'problem'; text: string };

export type Warning = Extract<RunNews, { type: 'warning' }>;

/** Where one test's events go. */
export interface TestSink {
  emit(event: TestProgress | Warning): void;
  sendsSteps: boolean;
}

export function sinkFor(test: string, send: (event: TestEvent | Warning) => void, sendsSteps: boolean): TestSink {
  return { emit: (event) => send(event.type === 'warning' ? event : { ...event, test }), sendsSteps };
}

/** The ledger sends these. A late error gives a test a second verdict. */
export type LedgerEvent = { type: 'verdict' | 'retry'; result: TestResult };

export type RunEvent =
  | TestEvent
  | RunNews
  | LedgerEvent
  | { type: 'facts'; facts: Partial<RunFacts> }
  /** A key that comes again starts afresh, as under Mocha's --watch. */
  | { type: 'planned'; tests: [key: string, result: TestResult][] }
  /** A Mocha suite's browser is known only once it has started one. */
  | { type: 'renamed'; tests: [key: string, names: Pick<TestResult, 'id' | 'browser' | 'quarantine'>][] }
  /** Those of these tests that have no verdict will get none. */
  | { type: 'abandoned'; tests: string[]; reason: string }
  | { type: 'ended'; isInterrupted: boolean };

export function isStepEvent(event: { type: string }): event is StepEvent {
  return event.type === 'stepBegun' || event.type === 'stepEnded' || event.type === 'output';
}

/** The one stream of a run's events. Listeners are called in the order in which they subscribed. */
export class RunEvents {
  readonly #listeners: { listen: (event: RunEvent) => void; wantsSteps: boolean }[] = [];

  /** Whether the processes that run tests have to send step events. */
  get wantsSteps(): boolean {
    return this.#listeners.some(({ wantsSteps }) => wantsSteps);
  }

  subscribe(listen: (event: RunEvent) => void, { wantsSteps = false } = {}): void {
    this.#listeners.push({ listen, wantsSteps });
  }

  readonly emit = (event: RunEvent): void => {
    for (const { listen, wantsSteps } of this.#listeners) if (wantsSteps || !isStepEvent(event)) listen(event);
  };
}

// How pictures, requests, page errors, evidence, stress and the debugger join the recording of an attempt.
import type { Target } from '../../browser/context/target.js';
import type { UserContext } from '../../browser/context/user-context.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import type { Tab } from '../../channel/channel.js';
import type { Exchange } from '../../channel/exchanges.js';
import type { Settings } from '../../config/settings.js';
import type { TestSink } from '../../report/ledger/events.js';
import type { Attempt } from '../../report/model.js';
import type { Trace } from '../../report/pages/trace-page.js';
import type { Evidence } from './evidence.js';

export interface AttemptListener {
  /** The test is about to use this context. Under `selenaut mocha` it comes before each command. */
  beforeUse?(userContext: UserContext, tab: () => Promise<Tab>): Promise<void>;
  /** Gives the step, with whatever it adds. `index` is absent past the limit of recorded steps. */
  stepBegun?(start: StepStart, step: OpenStep, index: number | undefined): OpenStep;
  requested?(exchange: Exchange): void;
  /** After a test or a hook. Gives an error that is to fail the attempt. */
  check?(userContext: UserContext): Promise<Error | undefined>;
  /** A step's picture has been taken. */
  pictured?(image: Buffer): void;
  /** After each failure, while the page is still as it was. */
  failed?(): Promise<void>;
  /** The test's windows may go now. `mayFail`: the attempt has failed, or goes on. */
  afterUse?(outlook: { mayFail: boolean }): Promise<void>;
  /** Adds its fields to the attempt. */
  finishing?(attempt: Attempt): void;
  /** Gives its parts of the trace, if one is written. */
  traced?(): Partial<Trace>;
}

/** What the recorder and its listeners need of whoever runs the test: Selenaut's life cycle, or a suite's Mocha. */
export interface AttemptHost extends TestSink {
  settings: Settings;
  /** The report folder. */
  out: string;
  /** The attempt's own, inside the report folder. It is asked for only when a file is attached. */
  folder(): string;
  isRetry(): boolean;
  /** Where the test looked last. */
  lastTarget(): Target | undefined;
  /** Nothing if there is no page to look at. */
  collectEvidence(): Promise<Evidence | undefined>;
  /** The test drives the browser with its own selenium-webdriver. */
  hasOwnDriver: boolean;
}

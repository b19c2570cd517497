// Classes and describe/it blocks are both turned into these, and from here on are treated alike.
import type { Target } from '../browser/context/target.js';
import type { Isolation } from '../config/settings.js';
import type { Attempt, Failure, Link } from '../report/model.js';
import type { TestContext } from './test-context.js';
import type { Workbench } from './workbench.js';

/** What a running hook or test body may ask of its test. */
export interface TestInfo {
  context: TestContext;
  bench: Workbench;
  /** The test's own, among the reports. It may not exist yet. */
  folder: string;
  hasFailed(): boolean;
  /** Those so far. */
  failures: readonly Failure[];
  /** Where its latest command looked. */
  lastTarget(): Target;
  /** Records a failure, and lets the test go on. */
  failSoftly(error: unknown): Promise<void>;
  /** Gives the running hook or test this long from now. */
  setTimeout(ms: number): void;
  setRetries(count: number): void;
}

/** A hook or a test body. */
export interface Runnable {
  name: string;
  /** The report does not say where it failed, as it does for a hook. */
  isTest?: boolean;
  run(testInfo: TestInfo): unknown;
}

export interface Runnables {
  /** Stops at the first failure. */
  main: Runnable[];
  /** Each of them runs, whatever has happened. */
  tearDown: Runnable[];
  /** Of a class's test, once it has begun. */
  instance?(): TestContext | undefined;
}

export function testBody(run: Runnable['run']): Runnable {
  return { name: 'the test', isTest: true, run };
}

export function deferredCleanUp(cleanUp: () => unknown): Runnable {
  return { name: 'a deferred clean-up', run: () => cleanUp() };
}

/** A class or a `describe` block. */
export interface Group {
  name: string;
  setUp: Runnable[];
  tearDown: Runnable[];
}

/** All that the scheduler needs to know of a test. Plain JSON. */
export interface TestFacts {
  /** Unique within its file. */
  key: string;
  file: string;
  /** Where it begins, if the listing has asked for that. */
  line?: number;
  /** The class or outermost `describe`: its tests stay together, in order. */
  batch: string;
  className: string;
  name: string;
  title: string;
  suiteTitle: string;
  tags: string[];
  browser?: string;
  /** As written, with its macros. */
  baseUrl?: string;
  skip?: string | true;
  only?: boolean;
  retries?: number;
  testTimeout?: number;
  isolation?: Isolation;
  locks?: readonly string[];
  expectedFailure?: string;
  links?: Link[];
  /** Its class or block has hooks that run once for all its tests. */
  needsSiblings?: boolean;
}

export interface TestDefinition {
  facts: TestFacts;
  /** Of a class's test: the names of its class and of that one's bases, and its method. */
  origin?: { classes: string[]; method: string };
  /** Outermost first. */
  groups: Group[];
  /** Made anew for each attempt. */
  runnables(): Runnables;
}

/** The first loss of its browser or worker earns a test another attempt, whatever `retries` says. */
export function runsAgainAfterLoss({ status }: Attempt, earlierLosses: number): boolean {
  return status === 'infrastructure' && earlierLosses === 0;
}

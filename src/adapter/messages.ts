// What `selenaut mocha` and Mocha's processes say to each other.
import type { GridSettings, RunPlan, Settings } from '../config/settings.js';
import type { RunNews, TestEvent } from '../report/ledger/events.js';
import type { TestResult } from '../report/model.js';

export interface Handoff {
  /** With one variant, whose servers are running. */
  plan: RunPlan;
  secrets: string[];
  steady: boolean;
  /** Someone listens to step events. */
  sendsSteps: boolean;
  /** For the suite's own drivers. Class specs keep the plan's. */
  pageErrors: Settings['pageErrors'];
  /** Where the command line has sent the suite's drivers. */
  moved?: 'browser' | 'grid';
  /** Under `selenaut stress`: the only tests to run, in their order, each as its `stressKey`. */
  trial?: string[];
}

export type TestIdentity = Pick<
  TestResult,
  'file' | 'className' | 'name' | 'title' | 'suiteTitle' | 'tags' | 'links' | 'isCleanUp'
> & {
  /** Its place in its file. */
  index: number;
  /** A class spec may name one. */
  browser?: string;
};

/** What the events call a test. */
export function keyOf({ file, className, name, browser = '' }: TestIdentity): string {
  return `${file}:${className}.${name} [${browser}]`;
}

export type FromMocha =
  | TestEvent
  | RunNews
  /** Mocha has accepted its arguments, and the suite's own files load next. */
  | { type: 'loading' }
  /** `files` are all that Mocha was given, before sharding. */
  | { type: 'loaded'; files: string[]; isParallel: boolean; isDryRun: boolean; passesOnFailure: boolean }
  /** The tests that Mocha is about to run, or a hook that has failed. */
  | { type: 'found'; tests: TestIdentity[] }
  /** Mocha has counted a failure, and an event tells of it. */
  | { type: 'counted' }
  | { type: 'testsEnded' }
  /** The global tear-down has run too, so the exit code is Mocha's count of failures. */
  | { type: 'mochaEnded' }
  | { type: 'secrets'; secrets: string[] }
  | { type: 'steady'; place: string; text: string }
  /** A session on a Grid has begun or, without `grid`, ended. */
  | { type: 'session'; id: string; grid?: GridSettings };

// The one result model. It is stored as results.json, and every report is a view of it.
import type { ElementFacts, Match } from '../injected/protocol.js';

export const RESULTS_VERSION = 1;

export type TestStatus = 'passed' | 'failed' | 'flaky' | 'skipped' | 'quarantined';

export interface Failure {
  /** The whole message, often of several lines. */
  message: string;
  /** The frames in the user's own files, one `    at …` line each. May be empty. */
  stack: string;
  /** The user's lines around it, numbered. */
  code?: string;
  /** From an assertion on plain values, already formatted as text. */
  diff?: { expected: string; actual: string };
  /** The last requests for documents and data that failed before it, each with the start of its answer. */
  failedRequests?: string[];
  outage?: Outage;
}

/** The page at a failure was a server's error, or the failing command got such an answer or none. */
export interface Outage {
  method: string;
  /** Without its query. */
  url: string;
  /** 0 if there was no answer. */
  status: number;
}

export interface Step {
  title: string;
  /** 0 for the outermost steps. Steps are listed in the order they began. */
  depth: number;
  /** From the start of the attempt. */
  startMs: number;
  durationMs: number;
  /** The part of that in which the trace took its pictures and snapshots. */
  tracingMs?: number;
  failed?: true;
  /** What it threw, in one line. */
  error?: string;
  /** The test caught that error, and did not fail for it. */
  caught?: true;
  /** `specs/cart.spec.ts:21:30` */
  source?: string;
  locator?: string;
  match?: Match;
}

/** An assertion that a test has made. `subject` and `wanted` are digests, to compare with those of another run. */
export interface Assertion {
  title: string;
  source?: string;
  /** `CartPage.total` */
  field?: string;
  subject: string;
  /** `not text`, `visible`, `equal` */
  check: string;
  /** Empty if it takes no value. */
  wanted: string;
  /** How many values it wants. */
  size: number;
  /** It wants only a part of the value, or a pattern. */
  isLoose?: true;
}

/** A request of the page. */
export interface Call {
  method: string;
  /** Without its query. It begins with the host, if that is not the application's. */
  path: string;
  kind: 'document' | 'data' | 'script' | 'style' | 'other';
  /** From the start of the attempt. */
  startMs: number;
  /** Absent, as is `status`, if it had no answer. */
  durationMs?: number;
  /** 0 if the network failed. */
  status?: number;
}

/** How a failure differs from a pass of the same test. */
export interface Changes {
  /** The run of that pass. Absent if it is a later attempt of this one. */
  since?: BuildMark;
  lines: string[];
  /** The change that the others most likely follow from. Failures are grouped by it. */
  chief: string;
  /** Digests. Failures that share one have one source, and are given the same `chief`. */
  signs?: string[];
}

/** What the store of page objects says of a step whose locator has failed. It has a `locator`, or else a `refusal`. */
export interface Diagnosis {
  /** The part of the locator that is at fault. */
  from: { strategy: string; value: string };
  /** The field that has it, as in `CartPage.total`. */
  field?: string;
  /** The user's lines that led to the step, the innermost first. */
  places?: string[];
  /** What finds the element now, and why that is taken for the same one. */
  locator?: string;
  evidence?: string;
  refusal?: string;
}

/** @internal The page at a failure. It is dropped once the failure has been compared. */
export interface Scene {
  /** How many steps had begun. */
  steps: number;
  atMs: number;
  elements: ElementFacts[];
  /** The test finds its elements with selenium-webdriver's `By`. */
  usesBy: boolean;
  testIdAttribute?: string;
}

export interface Attachment {
  name: string;
  contentType: string;
  /** Relative to the report folder, with forward slashes. */
  path: string;
}

export interface LogLine {
  /** From the start of the attempt. */
  atMs: number;
  level: 'debug' | 'info' | 'warn' | 'error';
  /** `test`, `console`, `network`, `page`, `dialog`, `selenaut`… */
  source: string;
  text: string;
}

export interface Link {
  title: string;
  url: string;
}

export interface Attempt {
  /** `infrastructure`: the browser, worker or Grid node was lost. */
  status: 'passed' | 'failed' | 'infrastructure';
  /** ISO 8601. */
  startedAt: string;
  durationMs: number;
  /** The test's own failure comes first. */
  errors: Failure[];
  steps: Step[];
  logs: LogLine[];
  attachments: Attachment[];
  /** Where the browser was at a failure. */
  url?: string;
  /** It failed as the test's option foretold, for this reason. The test then counts as skipped. */
  expectedFailure?: string;
  /** It ran in a context that an earlier test had used, under `isolation: "warm"`. */
  warm?: true;
  /** For documents and data, and all that failed. */
  requests?: Call[];
  diagnosis?: Diagnosis;
  assertions?: Assertion[];
  /** When its video begins, from the start of the attempt. */
  videoStartMs?: number;
  /** @internal */
  scene?: Scene;
}

export interface TestResult {
  /** The same in every run, shard and worker, and unique within a run. */
  id: string;
  title: string;
  /** The browser's alias. */
  browser: string;
  status: TestStatus;
  /** Of all attempts together. */
  durationMs: number;
  /** Empty for a skipped test. */
  attempts: Attempt[];
  /** Relative to the project root, with forward slashes. */
  file: string;
  /** The class name, or the titles of the enclosing `describe` blocks. */
  className: string;
  /** The method name (with the row, for `each`), or the title of an `it`. */
  name: string;
  /** The class's `title` option, or else `className`. */
  suiteTitle: string;
  /** The variant's label; empty when the run has one variant. */
  variant: string;
  /** The job that has given it its settings. `nightly/shop` is `shop`, as `nightly` runs it. */
  job?: string;
  tags: string[];
  /** The test's place in the whole run, before sharding. Reports list tests in this order. */
  order: number;
  skipReason?: string;
  links?: Link[];
  /** Marks a skipped test that should have run, but the run ended first. */
  notRun?: true;
  /** It stands for the failed clean-up of a class, not for a test. */
  isCleanUp?: true;
  quarantine?: { reason: string; expires: string; expired?: true };
  /** Of a failure: the same text for failures that share their cause. */
  cause?: string;
  changes?: Changes;
  /** Of a failure: `known` if the test also failed when it last ran. */
  trend?: 'new' | 'known';
  failingSince?: BuildMark;
  /** A known failure, whose cause is not the one of last time. */
  hasNewCause?: true;
  /** It passed, and had failed when it last ran. */
  fixed?: true;
  /** Present when it passed, and took much longer than this. */
  usualMs?: number;
  /** Its earlier outcomes, oldest first, in the letters of the history. */
  recent?: string;
  /** For each of those, its index in the run's `recentRuns`, with spaces between. */
  recentIn?: string;
}

/** Names a run. */
export interface BuildMark {
  /** ISO 8601. */
  startedAt: string;
  build?: string;
  commit?: string;
}

export interface RunSummary extends BuildMark {
  durationMs: number;
  passed: number;
  failed: number;
  flaky: number;
  quarantined: number;
}

export interface BrowserInfo {
  alias: string;
  name: string;
  version: string;
  channel: string;
  platform: string;
  userAgent: string;
  grid?: string;
}

export interface RunResult extends BuildMark {
  version: typeof RESULTS_VERSION;
  /** Its name in the history. A merged run has none, since the history keeps its parts, and nor has one under `--no-history`. */
  id?: string;
  durationMs: number;
  baseUrls: string[];
  browsers: BrowserInfo[];
  /** `digest` identifies the list of tests, and `division` who took which, so that only true siblings are merged. */
  shard?: { index: number; total: number; digest: string; division?: string };
  failOnFlaky?: true;
  earlierRuns?: RunSummary[];
  recentRuns?: BuildMark[];
  /** The flags that chose the run's settings, by name, for the commands that reports print. */
  flags?: Record<string, string>;
  warnings?: string[];
  interrupted?: true;
  /** Why the run could not go on, when that is so. */
  error?: string;
  tests: TestResult[];
}

// The parts of an extension that concern a whole run, not a browser.

/** What a hook is told. `data` is what the same extension's `setUpRun` gave, after a trip through JSON. */
export interface RunContext<Data = unknown> {
  /** The project's folder. */
  readonly root: string;
  readonly baseUrl: string | undefined;
  /** The macros of the configuration and the job. */
  readonly let: Readonly<Record<string, string>>;
  readonly data: Data;
}

export interface WorkerContext<Data = unknown> extends RunContext<Data> {
  /** From 1. No two workers that run at once share it. */
  readonly worker: number;
}

/** A test's verdict, with secrets hidden. */
export interface ReportedTest {
  /** The same in every run. */
  id: string;
  file: string;
  className: string;
  name: string;
  title: string;
  browser: string;
  tags: string[];
  links: { title: string; url: string }[];
  status: 'passed' | 'failed' | 'flaky' | 'skipped' | 'quarantined';
  /** Why its verdict does not count: a skip, a quarantine, an expected failure, or a run that ended first. */
  reason?: string;
  durationMs: number;
  attempts: number;
  /** Of the last attempt. */
  errors: { message: string; stack: string }[];
  /** Of all attempts, with absolute paths. */
  attachments: { name: string; contentType: string; path: string }[];
}

export interface Reporter {
  /** A test is heard again if code that it left running fails it later. */
  onResult?(test: ReportedTest): unknown;
  /** After the reports have been written to `out`. */
  onEnd?(run: { exitCode: number; out: string; tests: ReportedTest[] }): unknown;
}

export interface RunParts<Data = unknown> {
  /** Once a run, in the main process, when the web server is up. What it gives must be JSON. */
  setUpRun?(run: Omit<RunContext, 'data'>): Data | Promise<Data>;
  tearDownRun?(run: RunContext<Data>): unknown;
  /** In each worker, before its first test. */
  setUpWorker?(worker: WorkerContext<Data>): unknown;
  tearDownWorker?(worker: WorkerContext<Data>): unknown;
  reporters?: Reporter[];
}

export const HOOKS = ['setUpRun', 'tearDownRun', 'setUpWorker', 'tearDownWorker'] as const;
export const RUN_KEYS = [...HOOKS, 'reporters'] as const;

/** Those of one extension, checked. `undefined` if it has none. */
export function runPartsOf(extension: RunParts): RunParts | undefined {
  for (const hook of HOOKS)
    if (!['undefined', 'function'].includes(typeof extension[hook])) throw new Error(`${hook} must be a function.`);
  const { reporters = [] } = extension;
  const isReporter = (each: Reporter | undefined) => {
    const methods = [each?.onResult, each?.onEnd].filter((method) => method !== undefined);
    return methods.length > 0 && methods.every((method) => typeof method === 'function');
  };
  if (!Array.isArray(reporters) || !reporters.every(isReporter))
    throw new Error('reporters must be a list of objects that have onResult(test), onEnd(run) or both.');
  return RUN_KEYS.some((key) => extension[key]) ? extension : undefined;
}

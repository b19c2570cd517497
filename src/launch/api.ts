import type { TestContext } from '../runner/test-context.js';
import { inBackground, keepingProcessAlive } from '../support/background.js';

/** Each is the flag of `selenaut run` that has this name. */
export interface LaunchOptions {
  config?: string;
  job?: string;
  browser?: string;
  grid?: string;
  baseUrl?: string;
  channel?: 'webdriver' | 'cdp' | 'bidi';
  headed?: boolean;
  timeout?: number;
  out?: string;
  build?: string;
  trace?: string;
  video?: string;
  updateSnapshots?: boolean;
}

export interface BeginOptions {
  /** The test's file. By default, the one that calls `begin`. */
  file?: string;
  /** What the report lists it under. By default, its file. */
  suite?: string;
  tags?: readonly string[];
  /** Any value that stands for this test. If a test with the same one and the same title has failed, this is its retry. */
  id?: unknown;
}

/** A test that another runner runs. */
export interface LaunchedTest extends TestContext {
  /**
   * Takes the test's error or its message, if it has failed. Rejects for the failures that only Selenaut knows of: a page
   * error, a missing `await`, a failed `verify` or clean-up.
   */
  end(error?: unknown): Promise<void>;
  /** Ends it as skipped. */
  skip(reason?: string): Promise<void>;
  /** As `step`, for a runner that has a hook before each of its steps and one after. */
  beginStep(title: string): Promise<void>;
  endStep(error?: unknown): Promise<void>;
}

export interface Selenaut {
  /** Gives a test with cookies and storage of its own. Several may be open at once. */
  begin(title: string, options?: BeginOptions): Promise<LaunchedTest>;
  /**
   * Writes the reports, ends all that it has started, and gives the exit code that `selenaut run` would. Rejects for a
   * failure that no `end` has told of.
   */
  close(): Promise<number>;
}

/** Page objects, evidence and reports under any runner. Starts the `webServer`. */
export function launch(options: LaunchOptions = {}): Promise<Selenaut> {
  const start = async () => (await import('./launched-run.js')).LaunchedRun.start(options);
  // Nothing keeps the process alive on our behalf before the first call of inBackground.
  return keepingProcessAlive(inBackground(start));
}

import type { Browser } from '../browser/browser.js';
import type { BrowserName, ChannelName } from '../config/settings.js';
import type { Log } from '../log/logger.js';
import type { Page, PageClass, PathValues } from '../pages/page.js';

/** The settings that a test runs with. */
export interface Config {
  /** The project's folder. */
  readonly root: string;
  readonly baseUrl: string | undefined;
  /** The alias, and what it stands for. */
  readonly browser: {
    readonly alias: string;
    readonly name: BrowserName;
    readonly locale: string | undefined;
    readonly timeZone: string | undefined;
  };
  readonly channel: ChannelName;
  readonly timeout: number;
  readonly testTimeout: number;
  /** The macros of the configuration and the job. */
  readonly let: Readonly<Record<string, string>>;
}

/** What a test has at hand: as `this` in a `TestCase` and in `it(…)`, and as the argument of the class hooks. */
export interface TestContext {
  readonly browser: Browser;
  readonly config: Config;
  readonly log: Log;
  /** Opens the page's path, and waits until the page is ready. */
  open<P extends Page>(type: PageClass<P>, values?: PathValues): Promise<P>;
  /** Groups what `work` does under a title in the report. */
  step<T>(title: string, work: () => T | Promise<T>): Promise<T>;
  /** If `check` fails, so will the test, but it goes on first. */
  verify(check: () => unknown): Promise<void>;
  /** Adds a file to the report. Values other than text and bytes are saved as JSON. */
  attach(name: string, data: unknown): void;
  /** Runs `cleanUp` after tearDown, whatever happens; the last one deferred runs first. */
  defer(cleanUp: () => unknown): void;
  /** Stops in the console under `--debug`, or when someone is at the terminal and one worker runs. */
  pause(): Promise<void>;
  /** A second user, with cookies and storage of their own. */
  newBrowser(alias?: string): Promise<Browser>;
}

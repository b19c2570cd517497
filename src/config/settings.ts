// What the configuration file, the job and the flags resolve to. Plain JSON, since it is sent to workers.
// Every path is absolute. They are read-only: what learns more, such as a server's address, makes a copy.

import type { Tasks } from './tasks.js';

export type BrowserName = 'chrome' | 'edge' | 'firefox' | 'safari' | 'webkit';
export type ChannelName = 'webdriver' | 'cdp' | 'bidi';
export const ISOLATIONS = ['test', 'warm', 'class', 'none'] as const;
export type Isolation = (typeof ISOLATIONS)[number];

// A session factory is given these three, and their released types are writable.

export interface Viewport {
  width: number;
  height: number;
  /** Device pixels per CSS pixel. */
  scale: number;
  /** A touch screen that honours `<meta name="viewport">`. */
  mobile: boolean;
}

export interface GridSettings {
  /** The key under `grids`, or the URL without credentials when it was given as a URL. */
  name: string;
  /** Without credentials. Absent until an `autoStart` Grid has been started. */
  url?: string;
  /** Sent with every request. Credentials are in `authorization`. */
  headers: Record<string, string>;
  /** The HTTP proxy through which the Grid is reached. */
  proxy?: string;
  /** How long to wait for a free slot, in milliseconds. */
  queueTimeout: number;
  autoStart: boolean;
  jar?: string;
  port?: number;
  slots?: number;
  /** It adds nodes on demand, so what it offers now says nothing. */
  scales?: boolean;
  /** A new session for each test, named after it. */
  sessionPerTest?: boolean;
  /** How long the Grid lets a session live, in milliseconds. */
  maxSessionAge?: number;
  /** Added to every session on this Grid; the browser's own capabilities win. */
  capabilities: Record<string, unknown>;
}

export interface BrowserSettings {
  alias: string;
  name: BrowserName;
  binary?: string;
  driver?: string;
  args: string[];
  profile?: string;
  proxy?: { server: string; bypass: string[] };
  headless: boolean;
  locale?: string;
  timeZone?: string;
  userAgent?: string;
  viewport: Viewport;
  capabilities: Record<string, unknown>;
  /** Absent means the best one for the browser. */
  channel?: ChannelName;
  grid?: GridSettings;
}

export type WebServerSettings =
  | { command: string; url: string; timeout: number; reuse: boolean; env: Record<string, string> }
  | { static: string; port?: number };

export interface Selection {
  /** Each entry is a list of tag expressions, one of which must hold; all entries must hold. */
  readonly tags: string[][];
  readonly include: string[];
  readonly exclude: string[];
  /** A regular expression, searched in the test's full title and in `Class.method`. */
  readonly grep?: string;
}

export interface Quarantine {
  readonly name: string;
  readonly reason: string;
  /** The last day, as `2027-03-31`. */
  readonly expires: string;
  readonly browser?: string;
}

export interface HistorySettings {
  readonly folder: string;
  /** How many runs are kept. */
  readonly limit: number;
}

export interface Debugging {
  readonly atFailure: boolean;
  /** At `this.pause()`. */
  readonly atPause: boolean;
  /** Before the first step of each test. */
  readonly step: boolean;
  /** Before a step that is written at `source`, once `earlier` such steps have run. */
  readonly atStep?: { source: string; earlier: number };
  /** `selenaut ui` shows the browser, and has the debugger's prompt. */
  readonly hasUi?: boolean;
  readonly slowMs: number;
  /** For Selenese, from 1. */
  readonly fromRow?: number;
  /** Present in each trial of `selenaut stress`. */
  readonly stress?: Stress;
}

/** What is done to one test of a trial. Without `test`, nothing is. */
export interface Stress {
  /** As `file:Class.name`. */
  readonly test?: string;
  /** `nth` counts the requests of that name, from 1. */
  readonly late?: { request: string; nth: number; ms: number };
  /** How many times slower the processor is. */
  readonly cpu?: number;
  /** The locators that `pages repair` is trying. */
  readonly repairs?: readonly Replacement[];
}

export type Replacement = Record<'from' | 'to', { strategy: string; value: string }>;

export interface Settings {
  readonly root: string;
  /** May hold credentials, which are then used for basic authentication. */
  readonly baseUrl?: string;
  /** `webServersOf` gives either as a list. */
  readonly webServer?: WebServerSettings | WebServerSettings[];
  /** Globs, relative to `root`. */
  readonly specs: string[];
  /** `files` are globs too. With `store`, passing tests keep views of their screens. */
  readonly pages: { files: string[]; store: boolean };
  /** Files and folders, or package specifiers as written. The default folder is left out when it does not exist. */
  readonly extensions: string[];
  /** Selenium Core extensions: files and folders. */
  readonly userExtensions: string[];
  /** For HTML tables. Absent means: as each file tells. */
  readonly seleneseDialect?: 'core' | 'katalon';
  /** The alias for tests that name none. */
  readonly browser: string;
  readonly browsers: Record<string, Readonly<BrowserSettings>>;
  /** Aliases that cannot be used in this run, each with the reason. `browserFor` throws it. */
  readonly unusableBrowsers: Record<string, string>;
  readonly timeout: number;
  readonly navigationTimeout: number;
  /** What `testid=` looks at, if not `data-testid`. */
  readonly testIdAttribute?: string;
  readonly testTimeout: number;
  readonly retries: number;
  readonly isolation: Isolation;
  readonly animations: 'play' | 'skip';
  /** Workers may share out the tests of a class. */
  readonly splitClasses: boolean;
  readonly pageErrors: { action: 'fail' | 'warn' | 'ignore'; allow: string[] };
  readonly log: { level: 'debug' | 'info' | 'warn' | 'error'; file?: string };
  readonly select: Selection;
  readonly forbidOnly: boolean;
  readonly quarantine: Quarantine[];
  /** When a trace has the page at each step. */
  readonly trace: 'off' | 'retry' | 'on';
  /** Which attempts get a video. */
  readonly video: 'off' | 'failures' | 'retry' | 'on';
  /** The folder of the baselines. */
  readonly snapshots: string;
  readonly updateSnapshots: boolean;
  readonly debug: Debugging;
  /** What a job does besides, or in place of, running specs. */
  readonly tasks: Tasks;
  /** The resolved `let` macros. */
  readonly let: Record<string, string>;
}

/** One pass over the specs. */
export interface Variant {
  /** Tells passes apart, such as `job=smoke, browser=firefox, locale=de`. Empty when there is only one. */
  readonly label: string;
  /** The jobs that lead to it, as `nightly/shop`. */
  readonly job?: string;
  readonly settings: Settings;
}

/** What holds for a run as a whole, whatever its variants. */
export interface RunSettings {
  readonly out: string;
  /** Absent when none is kept. */
  readonly history?: HistorySettings;
  readonly build?: string;
  readonly failOnFlaky: boolean;
  readonly repeat: number;
  /** Classes that failed last time, and new ones, start first. */
  readonly failedFirst: boolean;
  /** How long to wait for an application that is down before its tests are left out. Absent if they never are. */
  readonly waitIfDownMs?: number;
}

export interface RunPlan extends RunSettings {
  readonly root: string;
  /** The configuration file, if there is one. */
  readonly file?: string;
  readonly variants: [Variant, ...Variant[]];
  readonly grids: Record<string, GridSettings>;
  /** Grids that cannot be used in this run, each with the reason. `gridFor` throws it. */
  readonly unusableGrids: Record<string, string>;
  /** Absent means: from the cores, or from the Grid's slots. */
  readonly workers?: number;
  readonly shard?: { index: number; total: number };
  readonly lastFailed?: boolean;
  /** The run reads the history, and adds nothing to it. */
  readonly noHistory?: boolean;
  /** The flags that have chosen these settings, by their names on the command line. */
  readonly flags?: Record<string, string>;
}

/** A copy of the plan, with each variant's settings changed. */
export function withSettings(plan: RunPlan, change: (settings: Settings) => Partial<Settings>): RunPlan {
  const variants = plan.variants.map((variant) => ({
    ...variant,
    settings: { ...variant.settings, ...change(variant.settings) },
  }));
  return { ...plan, variants: variants as RunPlan['variants'] };
}

export function webServersOf({ webServer = [] }: Pick<Settings, 'webServer'>): WebServerSettings[] {
  return [webServer].flat();
}

/** For a run with someone at the terminal. */
export function stoppingAtPauses(plan: RunPlan): RunPlan {
  return withSettings(plan, ({ debug }) => ({ debug: { ...debug, atPause: true } }));
}

/** Whether a test begins where the one before it left the browser. */
export function isShared(isolation: Isolation): boolean {
  return isolation === 'class' || isolation === 'none';
}

// What the configuration file, the job and the flags resolve to. Plain JSON, since it is sent to workers.
// Every path is absolute.

import type { Tasks } from './tasks.js';

export type BrowserName = 'chrome' | 'edge' | 'firefox' | 'safari' | 'webkit';
export type ChannelName = 'webdriver' | 'cdp' | 'bidi';
export type Isolation = 'test' | 'class' | 'none';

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
  tags: string[][];
  include: string[];
  exclude: string[];
  /** A regular expression, searched in the test's full title and in `Class.method`. */
  grep?: string;
}

export interface Quarantine {
  name: string;
  reason: string;
  /** The last day, as `2027-03-31`. */
  expires: string;
  browser?: string;
}

export interface HistorySettings {
  folder: string;
  /** How many runs are kept. */
  limit: number;
}

export interface Debugging {
  atFailure: boolean;
  /** At `this.pause()`. */
  atPause: boolean;
  /** Before the first step of each test. */
  step: boolean;
  slowMs: number;
  /** For Selenese, from 1. */
  fromRow?: number;
}

export interface Settings {
  root: string;
  /** May hold credentials, which are then used for basic authentication. */
  baseUrl?: string;
  webServer?: WebServerSettings;
  /** Globs, relative to `root`. */
  specs: string[];
  /** Files and folders, or package specifiers as written. The default folder is left out when it does not exist. */
  extensions: string[];
  /** Selenium Core extensions: files and folders. */
  userExtensions: string[];
  /** The alias for tests that name none. */
  browser: string;
  browsers: Record<string, BrowserSettings>;
  /** Aliases that cannot be used in this run, each with the reason. `browserFor` throws it. */
  unusableBrowsers: Record<string, string>;
  timeout: number;
  navigationTimeout: number;
  testTimeout: number;
  retries: number;
  isolation: Isolation;
  pageErrors: { action: 'fail' | 'warn' | 'ignore'; allow: string[] };
  log: { level: 'debug' | 'info' | 'warn' | 'error'; file?: string };
  select: Selection;
  forbidOnly: boolean;
  quarantine: Quarantine[];
  /** When each step gets pictures. */
  trace: 'off' | 'retry' | 'on';
  /** The folder of the baselines. */
  snapshots: string;
  updateSnapshots: boolean;
  debug: Debugging;
  /** What a job does besides, or in place of, running specs. */
  tasks: Tasks;
  /** The resolved `let` macros. */
  let: Record<string, string>;
}

/** One pass over the specs. */
export interface Variant {
  /** Tells passes apart, such as `job=smoke, browser=firefox, locale=de`. Empty when there is only one. */
  label: string;
  settings: Settings;
}

/** What holds for a run as a whole, whatever its variants. */
export interface RunSettings {
  out: string;
  /** Absent when none is kept. */
  history?: HistorySettings;
  build?: string;
  failOnFlaky: boolean;
  repeat: number;
}

export interface RunPlan extends RunSettings {
  root: string;
  /** The configuration file, if there is one. */
  file?: string;
  variants: [Variant, ...Variant[]];
  grids: Record<string, GridSettings>;
  /** Grids that cannot be used in this run, each with the reason. `gridFor` throws it. */
  unusableGrids: Record<string, string>;
  /** Absent means: from the cores, or from the Grid's slots. */
  workers?: number;
  shard?: { index: number; total: number };
  lastFailed?: boolean;
}

// The narrow port to a browser. Finding, waiting and actionability are written above it, once.
import type { WebDriver } from 'selenium-webdriver';
import type { ChannelName } from '../config/settings.js';
import type { Session } from '../session/session.js';
import type { Emulation } from './emulation.js';
import type { Exchange } from './exchanges.js';
import type { Footprint } from './footprint.js';
import type { Network, ResponseData } from './network.js';

export const FEATURES = {
  contexts: 'separate contexts in one browser',
  pageScripts: "page scripts that run before the page's own",
  loadErrors: 'page errors during load',
  console: 'console output',
  allCookies: 'cookies of sites other than the current one',
  downloads: 'downloads',
  nativeDrag: 'native drag and drop',
  fullPage: 'full-page screenshots',
  timeZone: 'a time zone',
  locale: 'a locale',
  userAgent: 'a user agent',
  network: 'network control',
  offlineWorkers: 'offline mode on a page with a service worker or a shared worker',
  offline: 'offline mode',
  bodies: 'the bodies of requests and responses',
  resize: 'resizing the window',
  newWindow: 'opening a window',
  media: 'emulating colorScheme, reducedMotion or media',
  geolocation: 'emulating geolocation',
  permissions: 'granting permissions',
  clock: 'setting the clock',
  responseStatus: "the status of a document's response",
  responseDetails: "more of a document's response than its URL and status",
} as const;
export type Feature = keyof typeof FEATURES;

/** The first Firefox with the BiDi command for each. */
const FIREFOX_SINCE: Partial<Record<Feature, number>> = {
  locale: 142,
  timeZone: 144,
  bodies: 146,
  downloads: 149,
  offline: 150,
};

export interface Channel {
  readonly name: ChannelName;
  readonly lacks: ReadonlySet<Feature>;
  /** Commands go over a socket and may overlap, and there is a world for scripts apart from the page's. */
  readonly isSocket: boolean;
  readonly isLost: boolean;
  readonly session: Session;
  /** A channel that lacks `contexts` has one at a time, which `close` cleans for the next. */
  newContext(options: ContextOptions): Promise<Context>;
  describe(): Promise<{ name: string; version: string; platform: string; userAgent: string }>;
  close(): void;
}

export interface ContextOptions {
  /** Hears of what happens in the context, until it closes. */
  listener: ContextListener;
  /** Installs the engine. Run ahead of time in each new document, where the channel can. */
  engine: string;
  pageScripts: string[];
  /** Use the browser's own profile as it is, instead of a clean context. */
  persistent: boolean;
  /** With `persistent`, on `cdp`: someone else drives the browser. Take its windows as they are, and leave its dialogs. */
  guest?: boolean;
  /** Keep track of what tests leave in it, for `reset`. */
  warm?: boolean;
}

export interface Dialog {
  /** Plain WebDriver does not tell. */
  type?: 'alert' | 'confirm' | 'prompt' | 'beforeunload';
  message: string;
}

export interface DialogAnswer {
  accept: boolean;
  text?: string;
}

export interface ContextListener {
  /** With an `id`, it may yet be withdrawn: a rejection can get its handler late. */
  pageError(text: string, id?: string): void;
  pageErrorWithdrawn(id: string): void;
  console(level: 'debug' | 'info' | 'warn' | 'error', text: string, tab?: Tab): void;
  requested(exchange: Exchange): void;
  requestFailed(text: string): void;
  dialog(dialog: Dialog): DialogAnswer;
  /** Whether a test is waiting to answer one. */
  readonly expectsDialog?: boolean;
}

export const NOBODY_LISTENS: ContextListener = {
  pageError() {},
  pageErrorWithdrawn() {},
  console() {},
  requested() {},
  requestFailed() {},
  dialog: ({ type }) => ({ accept: type === 'beforeunload' }),
};

export interface Cookie {
  name: string;
  value: string;
  /** With a leading dot, it includes subdomains. */
  domain: string;
  path: string;
  /** Seconds since 1970. Absent for a cookie that ends with the browser. */
  expires?: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite?: 'Strict' | 'Lax' | 'None';
  /** Chromium's order of eviction. Absent means `Medium`. */
  priority?: 'Low' | 'Medium' | 'High';
  /** For a `Partitioned` cookie: the site, such as `https://example.com`, in whose windows it is sent. */
  partitionKey?: { topLevelSite: string; hasCrossSiteAncestor: boolean };
}

export interface Credentials {
  origin: string;
  username: string;
  password: string;
}

export interface DownloadedFile {
  name: string;
  data: Buffer;
}

/** What a script of `addScript` has sent. `reply` runs an expression in its document, and rejects if that has gone. */
export type MessageListener = (text: string, reply: (expression: string) => Promise<unknown>) => void;

/** Windows that share cookies and storage. */
export interface Context {
  readonly firstTab: Tab;
  /** Absent where the channel lacks it. */
  readonly network?: Network;
  /** In the order they opened. */
  tabs(): Promise<Tab[]>;
  newTab(): Promise<Tab>;
  /** Gives a function that yields the next window that `opener` or another opens, even if it has closed again. */
  watchTabs(opener: Tab): Promise<() => Promise<Tab | undefined>>;
  /** Those that its windows have shown, as far as the channel can tell. */
  origins(): Promise<string[]>;
  cookies(): Promise<Cookie[]>;
  setCookies(cookies: Cookie[]): Promise<void>;
  clearCookies(): Promise<void>;
  authenticate(credentials: Credentials): Promise<void>;
  /** For all of its windows, also those yet to open. Replaces the one before. */
  emulate(emulation: Emulation): Promise<void>;
  /**
   * Calls the function `source` in the page's world: now in each document, where its promise is awaited, and first thing
   * in each new one. A document may get it twice. Gives the function that ends it for new documents.
   * With `listener`, which needs `network` and replaces the one before, it is given a function that sends a text.
   */
  addScript(source: string, listener?: MessageListener): Promise<() => Promise<void>>;
  /** Gives a function that yields the next download once it is complete. */
  watchDownloads(): Promise<() => Promise<DownloadedFile | undefined>>;
  /** Resolves once the listener has heard all that has happened so far. */
  flush(): Promise<void>;
  /** Present on a warm one. */
  readonly footprint?: Footprint;
  /**
   * Makes a warm one as good as new, but for its renderer and its cache of static files. It has then a new footprint and
   * tells `listener`. If it cannot, the old footprint says why. `undoChanges` takes back routes, scripts and emulation,
   * and is called once the test's page has gone.
   */
  reset?(listener: ContextListener, undoChanges?: () => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

export type MouseButton = 'left' | 'middle' | 'right';

export type InputStep =
  | { type: 'move'; x: number; y: number }
  | { type: 'down' | 'up'; button: MouseButton; count: number }
  | { type: 'keyDown' | 'keyUp'; key: string }
  | { type: 'wheel'; x: number; y: number; deltaX: number; deltaY: number }
  | { type: 'tap'; x: number; y: number };

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type ScreenshotArea =
  | { of: 'viewport' | 'page' }
  /** `box` is in the coordinates of the top document; `expression` gives the element in `frame`. */
  | { of: 'element'; box: Box; frame: Frame; expression: string };

/** Where a channel that can answer requests itself serves `visitBlank`. */
export const BLANK_PATH = '/selenaut-blank-page';
/** Without an icon of its own, the browser would ask the server for one. */
export const BLANK_PAGE = '<!doctype html><link rel="icon" href="data:,">';

/** How far a page has come: its load event, `DOMContentLoaded`, or the start of its document. */
export type LoadStage = 'load' | 'dom' | 'commit';

export interface Recording {
  /** Gives a fragmented MP4, which is empty unless it `isWanted`. It is lost if its window closes first. */
  stop(options: { isWanted: boolean }): Promise<Buffer>;
}

export interface Tab {
  readonly mainFrame: Frame;
  /** Whether a script that does not answer may be waiting for the server to send the next page. */
  readonly mayBeNavigating: boolean;
  /** What it was to show has turned out to be a file to save. */
  readonly hasDownloaded: boolean;
  /** That of the top document, on the channels that have a socket. */
  readonly response?: ResponseData;
  /** These wait for the load event, or as `until` or the capability `pageLoadStrategy` says, for at most `timeoutMs`. */
  navigate(url: string, timeoutMs: number, until?: LoadStage): Promise<void>;
  traverse(delta: -1 | 0 | 1, timeoutMs: number): Promise<void>;
  /** Shows a document of `origin` that runs none of the application's code, as far as the channel can. */
  visitBlank(origin: string, timeoutMs: number): Promise<void>;
  /** Input for a frame of another origin must be sent to that frame, in its coordinates, and not to the window. */
  readonly takesInputByFrame: boolean;
  input(steps: InputStep[], frame?: Frame): Promise<void>;
  canInsert(text: string): boolean;
  insertText(text: string, frame: Frame): Promise<void>;
  screenshot(area: ScreenshotArea): Promise<Buffer>;
  /** Films it, also across navigations. It rejects if the browser is too old for that. */
  record?(frameRate: number): Promise<Recording>;
  /** Makes its scripts and layout take this many times as long. */
  slowDown?(rate: number): Promise<void>;
  /** Sets the viewport's size in CSS pixels. */
  resize(width: number, height: number): Promise<void>;
  /** `around` wraps each of the driver's commands. */
  driver(around: (name: string, send: () => Promise<unknown>) => Promise<unknown>): Promise<WebDriver>;
  close(): Promise<void>;
}

/** Scripts in the `isolated` world share the DOM with the page, but not its JavaScript. */
export type World = 'page' | 'isolated';

export interface Frame {
  /** `expression` gives a string, or a promise of one. Unless `once`, a navigation may make it run again. */
  run(expression: string, world: World, once?: boolean): Promise<string>;
  /** `expression` gives a frame element. */
  child(expression: string, world: World): Promise<Frame>;
  /** `expression` gives a file input; the paths are local. */
  setFiles(expression: string, world: World, paths: string[]): Promise<void>;
  /** The events that the page listens for on this element. `expression` runs in the page's world. */
  listenerTypes?(expression: string): Promise<string[]>;
  /** The browser's own copy of a file that the document has loaded. */
  resource?(url: string): Promise<Buffer | undefined>;
}

/** The document went away under a script, as at a navigation. It is worth looking again. */
export class DocumentGoneError extends Error {
  constructor(readonly beforeStart = false) {
    super('the page navigated or the frame was removed');
  }
}

export class WindowClosedError extends Error {
  constructor() {
    super('the window is closed');
  }
}

/** The browser could not get the page. The message is its own word for why. */
export class LoadError extends Error {
  /** Another navigation or a route called it off. */
  get wasAborted(): boolean {
    return this.message === 'net::ERR_ABORTED';
  }
}

export class LoadTimeoutError extends Error {
  constructor() {
    super('the page has not finished loading');
  }
}

/** The channel or the browser cannot do it at all. */
export class UnsupportedError extends Error {}

export function lacking(channel: Channel, feature: Feature): Error {
  const { settings, capabilities } = channel.session;
  const since = channel.name === 'bidi' && settings.name === 'firefox' ? FIREFOX_SINCE[feature] : undefined;
  const version = Number.parseInt(String(capabilities.browserVersion));
  const advice = since && version < since ? ` That needs Firefox ${since} or later, and this is ${version}.` : '';
  return new UnsupportedError(
    `The ${channel.name} channel does not support ${FEATURES[feature]} with this browser.${advice}`,
  );
}

/** For `.catch`, where it does no harm that the document or its window has gone. */
export function unlessGone(error: unknown): undefined {
  if (error instanceof DocumentGoneError || error instanceof WindowClosedError) return undefined;
  throw error;
}

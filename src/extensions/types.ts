import type { WebDriver } from 'selenium-webdriver';
import type { BrowserSettings } from '../config/settings.js';
import type { Appender } from '../log/logger.js';
import type { RunParts } from './run-parts.js';

/** Runs in the page, so it can use nothing from the file around it. */
export type LocatorStrategy = (
  value: string,
  root: Document | Element,
) => Iterable<Element> | Element | null | undefined;

export interface SessionRequest {
  /** The resolved alias. */
  browser: Readonly<BrowserSettings>;
  /** What Selenaut would ask for. */
  capabilities: Record<string, unknown>;
  /** Makes the driver as Selenaut would, with these capabilities or others. Call it at most once. */
  createDefault(capabilities?: Record<string, unknown>): Promise<WebDriver>;
}

/** Replaces how a WebDriver is made. Selenaut quits the driver when it has done with it. */
export type SessionFactory = (request: SessionRequest) => WebDriver | Promise<WebDriver>;

/** Whether an assertion holds now and, for the message of a failure, what is there. */
export type AssertionVerdict = boolean | { holds: boolean; found: string };

export interface ExtensionFor<TBrowser, Data = unknown> extends RunParts<Data> {
  locators?: Record<string, LocatorStrategy>;
  commands?: Record<string, (browser: TBrowser, ...args: never[]) => unknown>;
  /** Each gets what was given to `expect`, and is asked until it gives the wanted verdict. */
  assertions?: Record<string, (subject: never, ...args: never[]) => AssertionVerdict | Promise<AssertionVerdict>>;
  /** Functions or source text, run in every document before the page's own scripts. */
  pageScripts?: (string | (() => void))[];
  appenders?: Appender[];
  sessionFactory?: SessionFactory;
}

/** All extensions together. A later one replaces an earlier one's locator, command or factory. */
export interface Extensions {
  /** Source text, by strategy name. */
  locators: Record<string, string>;
  commands: Record<string, (browser: unknown, ...args: unknown[]) => unknown>;
  assertions: Record<string, (subject: unknown, ...args: unknown[]) => unknown>;
  pageScripts: string[];
  appenders: Appender[];
  /** Of each extension that has hooks or reporters. `file` starts at the project root. */
  runParts: { file: string; parts: RunParts }[];
  sessionFactory?: SessionFactory;
}

export function noExtensions(): Extensions {
  return { locators: {}, commands: {}, assertions: {}, pageScripts: [], appenders: [], runParts: [] };
}

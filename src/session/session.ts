import type { WebDriver } from 'selenium-webdriver';
import type { BrowserSettings } from '../config/settings.js';
import type { Capabilities } from './capabilities.js';
import type { Endpoint } from './endpoint.js';

/** Where the browser saves downloads. */
export interface DownloadFolder {
  /** The files that are complete. */
  list(): Promise<string[]>;
  read(name: string): Promise<Buffer>;
  clear(): Promise<void>;
}

/** One running browser. */
export interface Session {
  settings: BrowserSettings;
  /** Absent for Firefox without geckodriver. */
  driver?: WebDriver;
  /** As the browser reported them. */
  capabilities: Capabilities;
  /** What to ask for with `session.new`, when the BiDi socket has no session yet. */
  bidiCapabilities?: Capabilities;
  /** Set when the browser runs on a Grid, whose headers and proxy then apply to sockets too. */
  grid?: Endpoint;
  /** When to be done with it, since its Grid will soon end it for its age. */
  expiresAt?: number;
  /** The way to a driver on this machine that Selenaut has started. */
  local?: Endpoint;
  /** A folder that the browser can write to and this process can read. Local browsers only. */
  scratch?: string;
  downloads?: DownloadFolder;
  /** Puts a local file where the browser can read it, and gives its path there. */
  upload(file: string): Promise<string>;
  stop(): Promise<void>;
}

// What the clouds want to hear of each test, and how long they let a session live.
import type { BrowserSettings } from '../config/settings.js';
import { type Capabilities, capabilitiesFor } from './capabilities.js';

/** Its commands are scripts, which its hub takes out before they reach the browser. */
export interface Vendor {
  host: RegExp;
  /** The capability that holds its options. */
  options: string;
  /** The option that names a session. */
  nameOption: string;
  maxAgeSeconds(options: Capabilities): number;
  /** It must be a syntax error in a browser, whatever the text. */
  setStatus(failure: string | undefined): string;
  setName(name: string): string;
  /** A line in the session's log. */
  note?(text: string): string;
}

const statusOf = (failure: string | undefined) => (failure === undefined ? 'passed' : 'failed');
const browserStack = (action: string, values: object) =>
  `browserstack_executor: ${JSON.stringify({ action, arguments: values })}`;

const VENDORS: Vendor[] = [
  {
    host: /(^|\.)browserstack\.com$/,
    options: 'bstack:options',
    nameOption: 'sessionName',
    maxAgeSeconds: () => 7200,
    setStatus: (failure) => browserStack('setSessionStatus', { status: statusOf(failure), reason: failure ?? '' }),
    setName: (name) => browserStack('setSessionName', { name }),
    note: (data) => browserStack('annotate', { data, level: 'info' }),
  },
  {
    host: /(^|\.)saucelabs\.com$/,
    options: 'sauce:options',
    nameOption: 'name',
    maxAgeSeconds: ({ maxDuration }) => Number(maxDuration) || 1800,
    setStatus: (failure) => `sauce:job-result=${statusOf(failure)}`,
    setName: (name) => `sauce:job-name=${name}`,
    note: (text) => `sauce:context=${text}`,
  },
  {
    host: /(^|\.)(lambdatest|testmuai)\.com$/,
    options: 'LT:Options',
    nameOption: 'name',
    // Its limit is not known to us, so this is the shortest of the others.
    maxAgeSeconds: () => 1800,
    setStatus: (failure) => `lambda-status=${statusOf(failure)}`,
    setName: (name) => `lambda-name=${name}`,
  },
];

/** By its options or its address. */
export function vendorOf(browser: BrowserSettings): { vendor: Vendor; options: Capabilities } | undefined {
  if (!browser.grid?.url) return undefined;
  const { hostname } = new URL(browser.grid.url);
  const capabilities = Object.entries(capabilitiesFor(browser, {}));
  for (const vendor of VENDORS) {
    const options = capabilities.find(([key]) => key.toLowerCase() === vendor.options.toLowerCase())?.[1];
    if (options ?? vendor.host.test(hostname)) return { vendor, options: (options ?? {}) as Capabilities };
  }
  return undefined;
}

export function maxSessionAge(browser: BrowserSettings): number {
  const found = vendorOf(browser);
  return browser.grid?.maxSessionAge ?? (found ? 1000 * found.vendor.maxAgeSeconds(found.options) : Infinity);
}

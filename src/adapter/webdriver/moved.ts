// What a suite has asked for, made fit for the browser or Grid that the command line has moved it to.
import { decodeLeniently } from '../../browser/network/urls.js';
import type { BrowserName, BrowserSettings, GridSettings } from '../../config/settings.js';
import { type Capabilities, isChromium, isObject } from '../../session/capabilities.js';
import { findBrowser } from '../../session/programs.js';

export const BROWSER_NAMES: Record<string, BrowserName> = {
  chrome: 'chrome',
  MicrosoftEdge: 'edge',
  msedge: 'edge',
  firefox: 'firefox',
  safari: 'safari',
};
export const CHROMIUM_OPTIONS = ['goog:chromeOptions', 'ms:edgeOptions'];
/** These mean the same in every browser. */
export const PORTABLE = [
  'acceptInsecureCerts',
  'pageLoadStrategy',
  'proxy',
  'strictFileInteractability',
  'timeouts',
  'unhandledPromptBehavior',
];
const FOR_THE_BROWSER = /^(goog|ms|moz|safari|webkitgtk):|^proxy$/;
const CREDENTIAL = /(^|[.:])(user(name)?|(access|api|client)?_?(key|secret|token)|password)$/i;

interface ChromiumOptions {
  args?: string[];
  extensions?: unknown[];
  prefs?: { download?: { default_directory?: string } };
}

/** Leaves out the address of the suite's own server, and what signs in there, unless `grid` is that same server. */
export function withoutOldServer(capabilities: Capabilities, address?: string, grid?: GridSettings): Capabilities {
  const old = address === undefined ? null : URL.parse(address);
  const isSameServer = old?.origin === URL.parse(grid?.url ?? '')?.origin;
  const password = decodeLeniently(old?.password ?? '');
  const isOld = (key: string, value: unknown) =>
    CREDENTIAL.test(key) ||
    (typeof value === 'string' &&
      (value.includes(`${old!.host}/`) || value.endsWith(old!.host) || (password !== '' && value === password)));
  const clean = (values: Capabilities): Capabilities =>
    Object.fromEntries(
      Object.entries(values)
        .filter(([key, value]) => FOR_THE_BROWSER.test(key) || !isOld(key, value))
        .map(([key, value]) => [key, isObject(value) && !FOR_THE_BROWSER.test(key) ? clean(value) : value]),
    );
  // Since 4.47, a builder puts its server's address there, with the password.
  const others = Object.fromEntries(Object.entries(capabilities).filter(([key]) => key !== 'se:remoteUrl'));
  return old && !isSameServer ? clean(others) : others;
}

/** The configuration's browser, with as much of the suite's wishes as applies to it. */
export function asAlias(capabilities: Capabilities, alias: BrowserSettings): BrowserSettings {
  const isSame = BROWSER_NAMES[String(capabilities.browserName)] === alias.name;
  const kept = Object.entries(capabilities)
    .filter(([key]) => PORTABLE.includes(key) || (isSame && key !== 'browserName'))
    .map(([key, value]): [string, unknown] => [key, CHROMIUM_OPTIONS.includes(key) ? withOwnFolder(value!) : value]);
  // The standard's own default, which Selenaut's sessions change.
  const standard = {
    unhandledPromptBehavior: 'dismiss and notify',
    ...(isChromium(alias) && { 'goog:loggingPrefs': { browser: 'WARNING' } }),
  };
  const wantsWhole = isSame && !alias.grid && needsWholeChrome(capabilities['goog:chromeOptions'] ?? {});
  return {
    ...alias,
    binary: wantsWhole ? findBrowser({ ...alias, headless: false }) : alias.binary,
    // With BiDi, Firefox would close each dialog as it opens.
    channel: alias.name === 'firefox' ? 'webdriver' : undefined,
    capabilities: { ...standard, ...Object.fromEntries(kept), ...alias.capabilities },
  };
}

/** The headless shell has no preferences, profiles or extensions. */
function needsWholeChrome({ args = [], extensions = [], prefs }: ChromiumOptions): boolean {
  return prefs !== undefined || extensions.length > 0 || args.some((arg) => /load-extension|user-data-dir/.test(arg));
}

/** Selenaut names its download folder with a dotted key, which would win over a nested one. */
function withOwnFolder(options: ChromiumOptions): object {
  const folder = options.prefs?.download?.default_directory;
  return folder ? { ...options, prefs: { 'download.default_directory': folder, ...options.prefs } } : options;
}

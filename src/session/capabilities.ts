import type { BrowserName, BrowserSettings, ChannelName } from '../config/settings.js';
import { chromiumArgs } from './chromium-args.js';
import { firefoxEnv, firefoxPrefs } from './firefox-prefs.js';

export type Capabilities = Record<string, unknown>;

/** Paths on the machine that runs the browser. */
export interface Places {
  binary?: string;
  profile?: string;
  downloads?: string;
}

const W3C_NAMES: Record<BrowserName, string> = {
  chrome: 'chrome',
  edge: 'MicrosoftEdge',
  firefox: 'firefox',
  safari: 'safari',
  webkit: 'MiniBrowser',
};

export function isChromium({ name }: BrowserSettings): boolean {
  return name === 'chrome' || name === 'edge';
}

export function isWebKit({ name }: BrowserSettings): boolean {
  return name === 'safari' || name === 'webkit';
}

export function isOnThisMachine({ grid }: BrowserSettings): boolean {
  return !grid?.url || /^(127\.[\d.]+|localhost|\[::1\])$/.test(new URL(grid.url).hostname);
}

export function isMac(capabilities: Capabilities): boolean {
  return /mac/i.test(String(capabilities.platformName));
}

/** As on a phone. */
export function hasFixedWindow(capabilities: Capabilities): boolean {
  return capabilities.setWindowRect === false;
}

/** A session that speaks only BiDi does not report it, so what was asked for counts too. */
export function pageLoadStrategy(session: {
  capabilities: Capabilities;
  settings: BrowserSettings;
}): 'normal' | 'eager' | 'none' {
  const { capabilities, grid } = session.settings;
  const strategy =
    capabilities.pageLoadStrategy ?? grid?.capabilities.pageLoadStrategy ?? session.capabilities.pageLoadStrategy;
  return strategy === 'eager' || strategy === 'none' ? strategy : 'normal';
}

export function preferredChannel(browser: BrowserSettings): ChannelName {
  return browser.channel ?? (isChromium(browser) ? 'cdp' : browser.name === 'firefox' ? 'bidi' : 'webdriver');
}

export function capabilitiesFor(browser: BrowserSettings, places: Places): Capabilities {
  const base: Capabilities = {
    browserName: W3C_NAMES[browser.name],
    // The channel answers dialogs itself.
    unhandledPromptBehavior: 'ignore',
    ...(preferredChannel(browser) === 'bidi' && { webSocketUrl: true }),
    ...(browser.proxy && { proxy: proxyCapability(browser.proxy) }),
    ...vendorCapabilities(browser, places),
  };
  return [browser.grid?.capabilities ?? {}, browser.capabilities].reduce(mergeCapabilities, base);
}

function vendorCapabilities(browser: BrowserSettings, { binary, profile, downloads }: Places): Capabilities {
  const { args, headless, name } = browser;
  if (isChromium(browser)) {
    const vendor = name === 'edge' ? 'ms' : 'goog';
    return {
      [name === 'edge' ? 'ms:edgeOptions' : 'goog:chromeOptions']: {
        binary,
        args: [...chromiumArgs(browser, isOnThisMachine(browser)), ...(profile ? [`--user-data-dir=${profile}`] : [])],
        prefs: {
          credentials_enable_service: false,
          'profile.password_manager_leak_detection': false,
          ...(downloads && { 'download.default_directory': downloads }),
        },
      },
      // The only way to hear of errors during load without a socket.
      [`${vendor}:loggingPrefs`]: { browser: preferredChannel(browser) === 'webdriver' ? 'ALL' : 'OFF' },
    };
  }
  if (name === 'firefox') {
    const allArgs = [...(headless ? ['-headless'] : []), ...(profile ? ['-profile', profile] : []), ...args];
    const prefs = firefoxPrefs(browser, downloads);
    return { 'moz:firefoxOptions': { binary, args: allArgs, prefs, ...firefoxEnv(browser) } };
  }
  if (name === 'webkit' && (binary || args.length > 0)) {
    return { 'webkitgtk:browserOptions': { binary, args: ['--automation', ...args] } };
  }
  return {};
}

function proxyCapability({ server, bypass }: NonNullable<BrowserSettings['proxy']>): Capabilities {
  const { protocol, hostname, port } = new URL(server);
  const address = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  const servers = protocol.startsWith('socks')
    ? { socksProxy: address, socksVersion: protocol === 'socks4:' ? 4 : 5 }
    : { httpProxy: address, sslProxy: address };
  return { proxyType: 'manual', ...servers, ...(bypass.length > 0 && { noProxy: bypass }) };
}

export function isObject(value: unknown): value is Capabilities {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Objects merge and `args` add up, so that a raw capability does not wipe out the defaults beside it. */
export function mergeCapabilities(base: Capabilities, over: Capabilities): Capabilities {
  const merged = { ...base };
  for (const [key, value] of Object.entries(over)) {
    const old = merged[key];
    if (isObject(old) && isObject(value)) merged[key] = mergeCapabilities(old, value);
    else merged[key] = key === 'args' && Array.isArray(old) ? old.concat(value) : value;
  }
  return merged;
}

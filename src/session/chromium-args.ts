import type { BrowserSettings } from '../config/settings.js';

// No traffic but the test's own.
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-domain-reliability',
  '--disable-sync',
  '--disable-default-apps',
  '--disable-breakpad',
  '--disable-quic',
  '--no-pings',
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-search-engine-choice-screen',
];
// A window in the background behaves like one in front, and going back always loads the page.
const PREDICTABLE = [
  '--disable-background-timer-throttling',
  '--disable-backgrounding-occluded-windows',
  '--disable-renderer-backgrounding',
  '--disable-ipc-flooding-protection',
  '--disable-back-forward-cache',
  '--disable-smooth-scrolling',
  '--disable-dev-shm-usage',
  '--disable-field-trial-config',
  '--force-color-profile=srgb',
  '--mute-audio',
];
// Each of these starts processes or frames that a short-lived context never uses.
const IDLE_FEATURES = [
  'RenderDocument',
  'SpareRendererForSitePerProcess',
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'PreloadTopChromeWebUI',
];
const DISABLED_FEATURES = [
  'Translate',
  'MediaRouter',
  'OptimizationHints',
  'AutofillServerCommunication',
  'PasswordLeakDetection',
  'NetworkTimeServiceQuerying',
  'HttpsUpgrades',
  // It drops the input that comes before a new page's first paint.
  'PaintHolding',
  ...IDLE_FEATURES,
];
// A headless browser finds no mouse, so `(hover: hover)` and `(pointer: fine)` would be false.
const MOUSE = 'primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4';
const BLINK = '--blink-settings=';
const FEATURES = '--disable-features=';

// The height of the tabs, address bar and notice above the page.
const TOOLBARS = 150;

export function chromiumArgs(browser: BrowserSettings, isLocal: boolean): string[] {
  const { headless, locale, userAgent, viewport } = browser;
  // Chromium reads only the last of several such switches.
  const own = (name: string) => browser.args.filter((arg) => arg.startsWith(name)).map((arg) => arg.slice(name.length));
  const blinkSettings = [...(viewport.mobile ? [] : [MOUSE]), ...own(BLINK)];
  return [
    ...QUIET,
    ...PREDICTABLE,
    FEATURES + [...DISABLED_FEATURES, ...own(FEATURES)].join(),
    ...(blinkSettings.length > 0 ? [BLINK + blinkSettings.join()] : []),
    `--window-size=${viewport.width},${viewport.height + (headless ? 0 : TOOLBARS)}`,
    ...(headless ? ['--headless', '--hide-scrollbars'] : []),
    // Compiling a page's code at the top tier costs more than a test's few seconds get back. An old browser on a Grid
    // may have no tier below that one.
    ...(isLocal && headless ? ['--js-flags=--no-turbofan'] : []),
    ...(isLocal && process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ...(locale ? [`--lang=${locale}`, `--accept-lang=${locale}`] : []),
    ...(userAgent ? [`--user-agent=${userAgent}`] : []),
    ...browser.args.filter((arg) => !arg.startsWith(FEATURES) && !arg.startsWith(BLINK)),
  ];
}

/** For a suite's own arguments: no background traffic and no idle processes, and nothing that a page could notice. */
export function quietened(args: string[]): string[] {
  const isFeatures = (arg: string) => `--${arg.replace(/^--/, '')}`.startsWith(FEATURES);
  const own = args.filter(isFeatures).map((arg) => arg.replace(/^[^=]*=/, ''));
  return [...QUIET, FEATURES + [...IDLE_FEATURES, ...own].join(), ...args.filter((arg) => !isFeatures(arg))];
}

import type { BrowserSettings } from '../config/settings.js';

export type Prefs = Record<string, string | number | boolean>;

// No traffic but the test's own.
const QUIET: Prefs = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.aboutwelcome.enabled': false,
  'browser.newtab.preload': false,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.safebrowsing.update.enabled': false,
  'browser.search.update': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.page': 0,
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'telemetry.fog.test.localhost_port': -1,
  'toolkit.telemetry.server': '',
};

// A fine pointer that can hover, which a headless browser would not find.
const MOUSE: Prefs = { 'ui.primaryPointerCapabilities': 6, 'ui.allPointerCapabilities': 6 };

export function firefoxPrefs({ locale, userAgent, viewport }: BrowserSettings, downloadFolder?: string): Prefs {
  return {
    ...QUIET,
    'general.smoothScroll': false,
    // Going back always loads the page.
    'browser.sessionhistory.max_total_viewers': 0,
    'browser.download.alwaysOpenPanel': false,
    'pdfjs.disabled': true,
    ...(!viewport.mobile && MOUSE),
    ...(downloadFolder && { 'browser.download.folderList': 2, 'browser.download.dir': downloadFolder }),
    ...(locale && { 'intl.accept_languages': locale, 'intl.regional_prefs.use_os_locales': true }),
    ...(userAgent && { 'general.useragent.override': userAgent }),
  };
}

/** No preference sets the time zone or the formats of `Intl`. Without BiDi's commands for them, the environment does. */
export function firefoxEnv({ locale, timeZone }: BrowserSettings): { env?: Record<string, string> } {
  const env = { ...(locale && { LC_ALL: `${locale.replaceAll('-', '_')}.UTF-8` }), ...(timeZone && { TZ: timeZone }) };
  return Object.keys(env).length > 0 ? { env } : {};
}

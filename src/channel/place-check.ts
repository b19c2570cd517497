// A browser may ignore the environment that it was started with, as on Windows. So a page is asked.
import type { BrowserSettings } from '../config/settings.js';

/** An expression that is true if the page has the alias's setting. The browser itself spells both names. */
export function isInEffect(setting: 'locale' | 'timeZone', { locale, timeZone }: BrowserSettings): string {
  const wanted = JSON.stringify(setting === 'locale' ? [locale] : ['en', { timeZone }]).slice(1, -1);
  return `new Intl.DateTimeFormat(${wanted}).resolvedOptions().${setting} === new Intl.DateTimeFormat().resolvedOptions().${setting}`;
}

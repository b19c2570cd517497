import type { WebDriver } from 'selenium-webdriver';
import { Browser } from '../browser/browser.js';
import type { UserContext } from '../browser/context/user-context.js';
import type { Tab } from '../channel/channel.js';
import { windowOfOwnDriver } from './own-driver.js';

/** What a driver's executor offers if Selenaut has given it out. */
export const WINDOW_OF = Symbol.for('selenaut.windowOf');

export interface WindowSource {
  [WINDOW_OF](): { userContext: UserContext; tab: Tab };
}

/** A `Browser` on the window that a driver for Chrome or Edge is on now. */
export function browserOf(driver: object): Browser {
  if (typeof (driver as Partial<WebDriver> | undefined)?.getExecutor !== 'function')
    throw new TypeError('browserOf() takes a WebDriver, as in browserOf(await builder.build()).');
  const source = (driver as WebDriver).getExecutor() as Partial<WindowSource>;
  const { userContext, tab } = source[WINDOW_OF]?.() ?? windowOfOwnDriver(driver as WebDriver);
  return Browser.of(userContext, tab);
}

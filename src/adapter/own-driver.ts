// `browserOf` for a driver that was built outside `selenaut mocha`.
import type { WebDriver } from 'selenium-webdriver';
import { standInFor } from '../browser/context/connecting.js';
import type { UserContext } from '../browser/context/user-context.js';
import { outsidePhases } from '../browser/steps/phase.js';
import type { CdpContext } from '../channel/cdp/context.js';
import type { Tab } from '../channel/channel.js';
import type * as ConfigLoader from '../config/load.js';
import { browserFor } from '../config/lookup.js';
import type { Settings } from '../config/settings.js';
import { noExtensions } from '../extensions/types.js';
import { inBackground } from '../support/background.js';
import { ignore } from '../support/errors.js';
import { nodeRequire } from '../support/node-require.js';

export const NEEDS_DEVTOOLS =
  'browserOf() needs Chrome or Edge, on this machine or on a Grid that relays DevTools (se:cdp).';
export const WINDOW_IS_CLOSED = 'browserOf() was given a driver whose window is closed. Switch to another first.';

/** By executor, which a driver shares with the promise that `build()` gives. */
const guests = new WeakMap<object, { joined: Promise<UserContext>; standIn: UserContext }>();

export function windowOfOwnDriver(driver: WebDriver): { userContext: UserContext; tab: Tab } {
  const executor = driver.getExecutor();
  if (!guests.has(executor)) {
    const settings = projectSettings();
    const options = { settings, browser: browserFor(settings, settings.browser), extensions: noExtensions() };
    const joined = outsidePhases(() => inBackground(() => join(driver, settings)));
    guests.set(executor, { joined, standIn: standInFor(joined, { options, settings }) });
  }
  const { joined, standIn } = guests.get(executor)!;
  return { userContext: standIn, tab: standInFor(tabOf(driver.getWindowHandle(), joined)) };
}

/** Loaded here, since few runs need it in this process, and `browserOf` cannot wait. */
function projectSettings(): Settings {
  const { loadPlan, flagsOfEnvironment } = nodeRequire(import.meta.url)('../config/load.js') as typeof ConfigLoader;
  return loadPlan(flagsOfEnvironment()).variants[0].settings;
}

async function join(driver: WebDriver, settings: Settings): Promise<UserContext> {
  const { guestOfDriver } = await import('./webdriver/guest.js');
  const userContext = await guestOfDriver(driver, settings).catch(ignore);
  if (!userContext) throw new Error(NEEDS_DEVTOOLS);
  return userContext;
}

async function tabOf(handle: Promise<string>, joined: Promise<UserContext>): Promise<Tab> {
  const [id, { context }] = await Promise.all([handle, joined]);
  await context.tabs();
  const tab = (context as CdpContext).openTabs.get(id);
  if (!tab) throw new Error(WINDOW_IS_CLOSED);
  return tab;
}

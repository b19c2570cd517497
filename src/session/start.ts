import type { BrowserSettings } from '../config/settings.js';
import type { SessionFactory } from '../extensions/types.js';
import { messageOf, SetupError } from '../support/errors.js';
import { type Capabilities, capabilitiesFor, isObject } from './capabilities.js';
import { adoptDriver, startGridSession } from './grid-session.js';
import { gridEndpoint } from './grid-status.js';
import { startLocalSession } from './local-session.js';
import type { Session } from './session.js';

/** `name` is what a Grid shows for the session. */
export async function startSession(browser: BrowserSettings, name: string, factory?: SessionFactory): Promise<Session> {
  const startDefault = (adjust?: (capabilities: Capabilities) => Capabilities) =>
    browser.grid ? startGridSession(browser, browser.grid, name, adjust) : startLocalSession(browser, adjust);
  if (!factory) return startDefault();

  let made: Session | undefined;
  const offered = capabilitiesFor(browser, { binary: browser.binary });
  const original = structuredClone(offered);
  try {
    const driver = await factory({
      browser,
      capabilities: offered,
      async createDefault(changed = offered) {
        made = await startDefault((actual) => applyChanges(actual, original, changed));
        if (!made.driver) throw new SetupError('createDefault() needs geckodriver, which is not on PATH.');
        return made.driver;
      },
    });
    if (typeof driver?.getSession !== 'function') throw new SetupError('The session factory must return a WebDriver.');
    if (made?.driver === driver) return made;
    await made?.stop();
    return await adoptDriver(browser, driver, browser.grid && gridEndpoint(browser.grid));
  } catch (error) {
    await made?.stop();
    if (error instanceof SetupError) throw error;
    throw new SetupError(`The session factory failed for browser "${browser.alias}": ${messageOf(error)}`);
  }
}

/** Keeps the paths that only the default start knows, such as the browser that it found. */
function applyChanges(actual: Capabilities, before: Capabilities, after: Capabilities): Capabilities {
  const result = { ...actual };
  for (const key of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [mine, old, changed] = [actual[key], before[key], after[key]];
    if (JSON.stringify(old) === JSON.stringify(changed)) continue;
    result[key] = isObject(mine) && isObject(old) && isObject(changed) ? applyChanges(mine, old, changed) : changed;
  }
  return result;
}

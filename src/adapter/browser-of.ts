import { Browser } from '../browser/browser.js';
import type { UserContext } from '../browser/context/user-context.js';
import type { Tab } from '../channel/channel.js';

/** What a driver's executor offers if Selenaut has given it out. */
export const WINDOW_OF = Symbol.for('selenaut.windowOf');

export interface WindowSource {
  [WINDOW_OF](): { userContext: UserContext; tab: Tab };
}

interface Driver {
  getExecutor(): unknown;
}

/** A `Browser` on the window that a suite's own driver is on now. Only under `selenaut mocha`. */
export function browserOf(driver: object): Browser {
  if (typeof (driver as Partial<Driver> | undefined)?.getExecutor !== 'function')
    throw new TypeError('browserOf() takes a WebDriver, as in browserOf(await builder.build()).');
  const source = (driver as Driver).getExecutor() as Partial<WindowSource>;
  if (!source[WINDOW_OF])
    throw new Error(
      'browserOf() needs a driver that was built under selenaut mocha. Run the suite with: npx selenaut mocha',
    );
  const { userContext, tab } = source[WINDOW_OF]();
  return Browser.of(userContext, tab);
}

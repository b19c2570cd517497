// Selenaut as a guest on the DevTools socket of a browser that a suite's own driver drives.
import type { WebDriver } from 'selenium-webdriver';
import { UserContext } from '../../browser/context/user-context.js';
import type { Settings } from '../../config/settings.js';
import { type Extensions, noExtensions } from '../../extensions/types.js';
import { isChromium } from '../../session/capabilities.js';
import { sessionOn } from '../../session/grid-session.js';
import { reportedCapabilities } from '../../session/selenium.js';
import type { Session } from '../../session/session.js';
import { asAsked } from './start.js';

/** Gives nothing for a browser that has no such socket. */
export async function joinAsGuest(
  session: Session,
  {
    settings,
    extensions,
    warm,
  }: { settings: Settings; extensions: () => Promise<Extensions> | Extensions; warm?: boolean },
): Promise<UserContext | undefined> {
  if (!isChromium(session.settings)) return undefined;
  const { CdpChannel } = await import('../../channel/cdp/channel.js');
  const [channel, loaded] = await Promise.all([CdpChannel.open(session), extensions()]);
  const options = { settings, browser: session.settings, extensions: loaded, persistent: true, guest: true, warm };
  return UserContext.open(channel, options);
}

export async function guestOfDriver(driver: WebDriver, settings: Settings): Promise<UserContext | undefined> {
  const reported = await reportedCapabilities(driver);
  // It is asked for as Chrome, and answers with a name of its own.
  if (reported.browserName === 'chrome-headless-shell') reported.browserName = 'chrome';
  const session = await sessionOn(asAsked(reported), driver);
  return joinAsGuest(session, { settings, extensions: noExtensions });
}

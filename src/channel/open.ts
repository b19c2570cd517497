import type { BrowserSettings } from '../config/settings.js';
import { hasFixedWindow, preferredChannel } from '../session/capabilities.js';
import type { Session } from '../session/session.js';
import { messageOf } from '../support/errors.js';
import type { Channel } from './channel.js';

const ADAPTERS = {
  cdp: async () => (await import('./cdp/channel.js')).CdpChannel,
  bidi: async () => (await import('./bidi/channel.js')).BidiChannel,
  webdriver: async () => (await import('./webdriver/channel.js')).WebDriverChannel,
};

/** Imports are slower once specs are being loaded, since they then pass through the loader's thread. */
export function preloadChannel(browser: BrowserSettings): Promise<unknown> {
  return ADAPTERS[preferredChannel(browser)]();
}

/** `notice` hears when a socket cannot be had. */
export async function openChannel(session: Session, notice: (text: string) => void): Promise<Channel> {
  // The other channels make windows of their own size, in contexts that a phone does not have.
  const isPhone = hasFixedWindow(session.capabilities) && session.driver && !session.settings.channel;
  const wanted = isPhone ? 'webdriver' : preferredChannel(session.settings);
  try {
    if (wanted !== 'webdriver') return await (await ADAPTERS[wanted]()).open(session);
  } catch (error) {
    if (!session.driver) throw error;
    notice(
      `Browser "${session.settings.alias}" has no ${wanted} socket (${messageOf(error).replace(/session\/[^/]+/, 'session/…')}), so it uses the webdriver channel.`,
    );
  }
  return (await ADAPTERS.webdriver()).open(session);
}

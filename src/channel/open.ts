import { preferredChannel } from '../session/capabilities.js';
import type { Session } from '../session/session.js';
import { messageOf } from '../support/errors.js';
import type { Channel } from './channel.js';

/** `notice` hears when a socket cannot be had. */
export async function openChannel(session: Session, notice: (text: string) => void): Promise<Channel> {
  const wanted = preferredChannel(session.settings);
  try {
    if (wanted === 'cdp') return await (await import('./cdp/channel.js')).CdpChannel.open(session);
    if (wanted === 'bidi') return await (await import('./bidi/channel.js')).BidiChannel.open(session);
  } catch (error) {
    if (!session.driver) throw error;
    notice(
      `Browser "${session.settings.alias}" has no ${wanted} socket (${messageOf(error).replace(/session\/[^/]+/, 'session/…')}), so it uses the webdriver channel.`,
    );
  }
  return (await import('./webdriver/channel.js')).WebDriverChannel.open(session);
}

import { UserContext, type UserContextOptions } from '../../browser/context/user-context.js';
import type { Channel } from '../../channel/channel.js';
import { ignore } from '../../support/errors.js';

const spares = new WeakMap<Channel, Promise<UserContext | undefined>>();

/** With `expectsMore`, the next test's clean context is made while this test runs. */
export async function openContext(
  channel: Channel,
  options: UserContextOptions,
  expectsMore: boolean,
): Promise<UserContext> {
  const waiting = spares.get(channel);
  spares.delete(channel);
  const spare = await waiting;
  const fits = spare?.options.settings === options.settings && spare.options.persistent === options.persistent;
  if (spare && !fits) await spare.close();
  const user = fits ? spare : await UserContext.open(channel, options);
  // Elsewhere a new window would take the focus from the test's, or be seen by it.
  const isUnnoticed = channel.name === 'cdp' && options.browser.headless && !options.persistent;
  if (expectsMore && isUnnoticed && !spares.has(channel))
    spares.set(channel, UserContext.open(channel, options).catch(ignore));
  return user;
}

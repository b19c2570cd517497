import { Visit, type VisitOptions } from '../../browser/visit.js';
import type { Channel } from '../../channel/channel.js';
import { ignore } from '../../support/errors.js';

const spares = new WeakMap<Channel, Promise<Visit | undefined>>();

/** With `expectsMore`, the next test's clean context is made while this test runs. */
export async function beginVisit(channel: Channel, options: VisitOptions, expectsMore: boolean): Promise<Visit> {
  const waiting = spares.get(channel);
  spares.delete(channel);
  const spare = await waiting;
  const fits = spare?.options.settings === options.settings && spare.options.persistent === options.persistent;
  if (spare && !fits) await spare.end();
  const visit = fits ? spare : await Visit.begin(channel, options);
  // Elsewhere a new window would take the focus from the test's, or be seen by it.
  const isUnnoticed = channel.name === 'cdp' && options.browser.headless && !options.persistent;
  if (expectsMore && isUnnoticed && !spares.has(channel))
    spares.set(channel, Visit.begin(channel, options).catch(ignore));
  return visit;
}

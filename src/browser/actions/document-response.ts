import { lacking } from '../../channel/channel.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import type { Target } from '../context/target.js';
import { type PageResponse, pageResponse } from '../network/routes.js';
import { CommandError } from '../steps/errors.js';
import { notYet } from '../waiting/after.js';
import { checkOptions, Wait, type WaitOptions } from '../waiting/wait.js';
import { letArrive } from './navigation.js';

// The status, and the address that the document was loaded from, which a script may have changed since.
const TIMING = `((entry) => entry?.responseStatus + ' ' + (entry?.name ?? location.href))(performance.getEntriesByType('navigation')[0])`;

export async function documentResponse(target: Target, options?: WaitOptions): Promise<PageResponse> {
  checkOptions(options);
  const { tab, userContext } = target;
  const { channel, settings, engine } = userContext;
  await letArrive(target, settings.navigationTimeout);
  const wait = new Wait(target, options);
  return wait.until(async () => {
    const [status, url = ''] = (await wait.answered(tab.mainFrame.run(TIMING, engine.defaultWorld))).split(' ');
    const { response } = tab;
    if (response) return pageResponse(response, () => within(settings.timeout, response.body(), ignore));
    if (!/^https?:/.test(url)) throw new CommandError(['the window shows no page from a server']);
    if (!channel.lacks.has('responseDetails')) return notYet('the browser has told of no response for this page');
    if (!Number(status)) throw lacking(channel, 'responseStatus');
    return withoutDetails(url.replace(/#.*/, ''), Number(status), () => lacking(channel, 'responseDetails'));
  });
}

/** An empty list of headers would pass a check that one is absent. */
function withoutDetails(url: string, status: number, refusal: () => Error): PageResponse {
  const read = () => Promise.reject(refusal());
  const refused = {
    get(): never {
      throw refusal();
    },
  };
  return Object.defineProperties(
    { url, status, text: read, json: read },
    { method: refused, headers: refused },
  ) as unknown as PageResponse;
}

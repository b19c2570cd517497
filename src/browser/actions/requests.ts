import type { RequestData } from '../../channel/network.js';
import { ignore } from '../../support/errors.js';
import type { Target } from '../context/target.js';
import { type PageRequest, pageRequest, urlMatcher, type UrlPattern } from '../network/routes.js';
import { type Action, after, notYet } from '../waiting/after.js';
import { checkOptions, type WaitOptions } from '../waiting/wait.js';

const MOST_OTHERS_SHOWN = 5;

export async function waitForRequest(
  target: Target,
  pattern: UrlPattern | ((request: PageRequest) => boolean),
  action: Action,
  options?: WaitOptions,
): Promise<PageRequest> {
  checkOptions(options);
  const { traffic, settings, channel } = target.user;
  const fits = typeof pattern === 'function' ? pattern : urlMatcher(pattern, settings.baseUrl);
  const others: string[] = [];
  let found: Promise<PageRequest> | undefined;
  const judge = (data: RequestData) => {
    const request = pageRequest(data, channel);
    const verdict: unknown = fits(request);
    if (verdict instanceof Promise) throw new TypeError('the function must answer at once, and cannot be async');
    if (verdict) return Promise.resolve(request);
    others.push(`  ${data.method} ${data.url.slice(0, 200)}`);
    return undefined;
  };
  const stop = await traffic.watch((data) => {
    try {
      found ??= judge(data);
    } catch (error) {
      found = Promise.reject(error);
      found.catch(ignore);
    }
  });
  const next = async () =>
    (await found) ??
    notYet(
      others.length > 0 ? 'no request fits; the last were:' : 'no request was sent',
      ...others.slice(-MOST_OTHERS_SHOWN),
    );
  return after(target, action, options, 'no request fits', next).finally(stop);
}

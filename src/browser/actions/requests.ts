import type { Target } from '../context/target.js';
import { type PageRequest, pageRequest, urlMatcher, type UrlPattern } from '../network/routes.js';
import { type Action, after } from '../waiting/after.js';
import { FirstFit } from '../waiting/first-fit.js';
import { checkOptions, type WaitOptions } from '../waiting/wait.js';

export async function waitForRequest(
  target: Target,
  pattern: UrlPattern | ((request: PageRequest) => boolean),
  action: Action,
  options?: WaitOptions,
): Promise<PageRequest> {
  checkOptions(options);
  const { traffic, settings, channel } = target.userContext;
  const fits = typeof pattern === 'function' ? pattern : urlMatcher(pattern, settings.baseUrl);
  const first = new FirstFit<PageRequest>();
  const stop = await traffic.watch((data) => {
    const request = pageRequest(data, channel);
    first.offer(
      `${data.method} ${data.url.slice(0, 200)}`,
      () => fits(request),
      () => request,
    );
  });
  const next = () => first.result('no request fits', 'no request was sent');
  return after(target, action, options, 'no request fits', next).finally(stop);
}

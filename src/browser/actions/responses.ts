import { lacking } from '../../channel/channel.js';
import type { ResponseData } from '../../channel/network.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import type { Target } from '../context/target.js';
import type { UserContext } from '../context/user-context.js';
import { type PageResponse, pageResponse, urlMatcher, type UrlPattern } from '../network/routes.js';
import { type Action, after } from '../waiting/after.js';
import { FirstFit } from '../waiting/first-fit.js';
import { checkOptions, type WaitOptions } from '../waiting/wait.js';

const USUAL_BODY_MS = 250;

export type ResponsePattern = UrlPattern | ((response: PageResponse) => boolean);

export async function waitForResponse(
  target: Target,
  pattern: ResponsePattern,
  action: Action,
  options?: WaitOptions,
): Promise<PageResponse> {
  checkOptions(options);
  const { traffic, settings, channel } = target.userContext;
  const fits = typeof pattern === 'function' ? pattern : urlMatcher(pattern, settings.baseUrl);
  const first = new FirstFit<PageResponse>();
  const take = (data: ResponseData) =>
    channel.lacks.has('bodies')
      ? pageResponse(data, () => Promise.reject(lacking(channel, 'bodies')))
      : withBody(data, settings.timeout);
  traffic.keepBodies();
  const stop = await traffic.listen((data) => {
    const line = `${data.method} ${data.url.slice(0, 200)} ${data.status}`;
    if (data.method !== 'OPTIONS')
      first.offer(
        line,
        () => fits(pageResponse(data, data.body)),
        () => take(data),
      );
  });
  const next = () => first.result('no response fits', 'no response came');
  return after(target, action, options, 'no response fits', next).finally(stop);
}

/** For a trace, where the channel can. */
export async function logResponses(userContext: UserContext): Promise<void> {
  if (!userContext.context.network) return;
  // For those of failed calls. Chromium has them anyway.
  if (userContext.channel.name === 'bidi') userContext.traffic.keepBodies();
  await userContext.traffic.listen(({ method, url, status }) => {
    if (url.startsWith('http')) userContext.report('debug', 'network', `${method} ${url} ${status}`);
  });
}

/** The body is fetched now, since the test's next step may make the browser drop it. */
async function withBody(data: ResponseData, timeoutMs: number): Promise<PageResponse> {
  const body = data.body();
  await within(USUAL_BODY_MS, body, ignore);
  return pageResponse(data, () => within(timeoutMs, body, ignore));
}

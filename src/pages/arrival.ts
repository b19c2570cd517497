import { subjectOf, targetOf } from '../browser/context/subject.js';
import { resolveUrl } from '../browser/network/urls.js';
import { CommandError } from '../browser/steps/errors.js';
import { currentCaller } from '../browser/steps/phase.js';
import { NotYet, Wait, type WaitOptions } from '../browser/waiting/wait.js';
import { escapeRegex } from '../support/regex.js';
import type { Page, PageClass } from './page.js';

/** A page is open once `ready` is visible or, if it has none, once the browser is at its path. */
export async function waitUntilOpen<P extends Page>(page: P, options?: WaitOptions): Promise<P> {
  const ready = subjectOf(page.ready);
  const { path, name } = page.constructor as PageClass;
  currentCaller()?.step?.uses?.(ready?.target ?? { ...targetOf(page.browser)!, page }, 'waits');
  if (ready) {
    await new Wait(ready.target, options)
      .reach({ kind: 'assert', condition: { is: 'visible' }, negated: false })
      .catch((error) => {
        throw error instanceof CommandError
          ? new CommandError([`wanted ${ready.describe()} to be visible`, ...error.lines], error.afterMs)
          : error;
      });
    return page;
  }
  if (path === undefined)
    throw new Error(`${name} has neither "ready" nor a static "path", so nothing shows that it is open`);
  const wait = new Wait(targetOf(page.browser)!, options);
  const { userContext, tab } = wait.target;
  const wanted = pathPattern(resolveUrl(path, userContext.settings.baseUrl));
  await wait.until(async () => {
    const url = new URL(await wait.answered(tab.mainFrame.run('location.href', userContext.engine.defaultWorld)));
    if (!wanted.test(url.pathname + url.hash))
      throw new NotYet({ found: [`wanted the path ${path}`, `found  ${url.pathname}${url.hash}`] });
  });
  return page;
}

/** A class's path as an address. It needs no `baseUrl` to be compared with one. */
export function pathUrl(path: string, baseUrl = 'http://localhost/'): URL {
  return resolveUrl(path, baseUrl);
}

/** For the path and fragment of an address. */
export function pathPattern({ pathname, hash }: URL): RegExp {
  const parts = (pathname.replace(/\/$/, '') + (hash && `/${hash}`)).split(/(?:\{|%7B)\w+(?:\}|%7D)/);
  const source = parts.map((part) => escapeRegex(part).replace('/#', '/?#')).join('[^/]+');
  return new RegExp(`^${source}/?([#?].*)?$`);
}

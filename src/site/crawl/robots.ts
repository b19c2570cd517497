// robots.txt as RFC 9309 has it: redirects count, a missing file allows all, and one that cannot be had forbids all.
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import { causeOf } from '../../browser/steps/errors.js';
import { LoadError } from '../../channel/channel.js';
import { explainLoadError } from '../../session/certificates.js';
import { InfrastructureError, messageOf, SetupError } from '../../support/errors.js';

const LONGEST_TEXT = 512_000;
// Browsers show a page of their own for an error without a body.
const EMPTY_ERROR = /HTTP_RESPONSE_CODE_FAILURE|NET_(ERROR|EMPTY)_RESPONSE/;

/** Through the browser, which may reach what this machine cannot. */
export async function fetchRobots(browser: Browser, origin: string): Promise<string> {
  const url = `${origin}/robots.txt`;
  const forbidden = (cause: string) =>
    new SetupError(`${cause}\n  That forbids crawling. To crawl anyway, pass --ignore-robots.`);
  let answer;
  try {
    answer = await read(browser, url).catch(async () => read(browser, await endOfRedirects(browser, url)));
  } catch (error) {
    if (error instanceof InfrastructureError) throw error;
    const cause = causeOf(error, LoadError)?.message ?? messageOf(error).split('\n').at(-1)!.trim();
    throw forbidden(`${url} cannot be fetched: ${explainLoadError(cause)}`);
  }
  if (answer.status >= 500) throw forbidden(`${url} answered ${answer.status}.`);
  return answer.status < 300 ? answer.text : '';
}

async function read(browser: Browser, url: string): Promise<{ status: number; text: string }> {
  const { tab, userContext } = targetOf(browser)!;
  const { navigationTimeout } = userContext.settings;
  await tab.visitBlank(new URL(url).origin, navigationTimeout);
  return browser.evaluate(
    async (address, ms, longest) => {
      const answer = await fetch(address, { mode: 'same-origin', signal: AbortSignal.timeout(ms) });
      return { status: answer.status, text: (await answer.text()).slice(0, longest) };
    },
    url,
    navigationTimeout,
    LONGEST_TEXT,
  );
}

/** A script may not follow a redirect to another origin, and a window may. */
async function endOfRedirects(browser: Browser, url: string): Promise<string> {
  await browser.open(url).catch((error: Error) => {
    if (!EMPTY_ERROR.test(error.message)) throw error;
  });
  return browser.evaluate(() => performance.getEntriesByType('navigation')[0]?.name ?? location.href);
}

// Opens a page for `pages write`, and refuses one that is not what was asked for.
import type { Browser } from '../../browser/browser.js';
import { Settling } from '../../browser/actions/settle.js';
import { targetOf } from '../../browser/context/subject.js';
import { resolveUrl } from '../../browser/network/urls.js';
import { ignore, SetupError } from '../../support/errors.js';
import { pagePath } from '../../support/page-path.js';
import { type WriteOptions, writePage } from './write-page.js';

/** Without `url`, it takes the screen as it stands. Gives the lines that say what was done. */
export async function writePageAt(
  browser: Browser,
  url: string | undefined,
  out: string,
  options: Pick<WriteOptions, 'path'>,
): Promise<string[]> {
  const settling = await Settling.watch(targetOf(browser)!);
  if (url !== undefined) await browser.open(url);
  await settling.settled();
  if (url === undefined) return writePage(browser, out, options);

  const { status = 200 } = (await browser.response().catch(ignore)) ?? {};
  if (status >= 400)
    throw new SetupError(
      `${url} answers with the status ${status}.${status === 401 || status === 403 ? ` ${SIGN_IN_FIRST}` : ''}`,
    );
  const [asked, shown] = [
    resolveUrl(url, targetOf(browser)!.userContext.settings.baseUrl),
    new URL(await browser.url()),
  ];
  const isMoved =
    asked.host !== shown.host || pagePath(asked).replace(/\/$/, '') !== pagePath(shown).replace(/\/$/, '');
  const landing = (asked.host === shown.host ? '' : shown.origin) + pagePath(shown);
  const check: WriteOptions['check'] = ({ hasPasswordField }) => {
    if (isMoved && (hasPasswordField || /log-?[io]n|sign-?[io]n|auth|sso/i.test(landing)))
      throw new SetupError(`${url} redirects to a sign-in at ${landing}. ${SIGN_IN_FIRST}`);
  };
  return [
    ...(isMoved ? [`${url} has led to ${landing}.`] : []),
    ...(await writePage(browser, out, { ...options, check })),
  ];
}

const SIGN_IN_FIRST = 'Pass --state FILE with a saved state, or --after FILE:LINE with a test that signs in.';

import type { Target } from '../../browser/context/target.js';
import { WindowClosedError } from '../../channel/channel.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import type { AttemptResult } from './attempt-result.js';

// The page may be stuck, and the failure is worth more than its picture.
const EVIDENCE_MS = 3000;
const SCREENSHOT_MS = 10_000;
const LONGEST_SOURCE = 5_000_000;

/** Attaches the URL, the source and a screenshot of the window that the test used last. */
export async function collectEvidence(
  { user, tab }: Target,
  result: Pick<AttemptResult, 'url' | 'attach'>,
): Promise<'closed' | 'stuck' | undefined> {
  const read = (expression: string) =>
    within(EVIDENCE_MS, tab.mainFrame.run(expression, user.engine.defaultWorld).catch(ignore), ignore);
  const noteClosed = (error: unknown) => (error instanceof WindowClosedError ? null : undefined);
  const url = user.isOver
    ? null
    : await within(
        EVIDENCE_MS,
        tab.mainFrame.run('location.href', user.engine.defaultWorld).catch(noteClosed),
        () => false as const,
      );
  if (url === null) return 'closed';
  if (url === false) return 'stuck';
  if (url === undefined) return;
  const source = await read('document.documentElement.outerHTML');
  if (url === 'about:blank' && source === '<html><head></head><body></body></html>') return;
  result.url = url;
  const image = await within(SCREENSHOT_MS, tab.screenshot({ of: 'viewport' }).catch(ignore), ignore);
  if (image) result.attach('screenshot', image, 'failure.png');
  // As text, so that opening it from the report runs none of the page's scripts.
  if (source) result.attach('page source', source.slice(0, LONGEST_SOURCE), 'failure-source.txt');
}

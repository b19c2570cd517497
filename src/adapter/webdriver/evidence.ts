// The test may have timed out in a command that the driver is still busy with.
import type { AttemptResult } from '../../runner/execute/attempt-result.js';
import { collectEvidence } from '../../runner/execute/evidence.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import type { Evidence } from '../test-recorder.js';
import type { KeptBrowser } from './kept-browser.js';
import type { Lease } from './lease.js';

const EVIDENCE_MS = 5000;

/** It leaves an open alert as it is, since the suite's hooks may yet look at it. */
export async function evidenceOf({ browser, tab }: Lease): Promise<Evidence> {
  const files: Evidence['files'] = [];
  const result = {
    url: undefined as string | undefined,
    attach: (...file: Evidence['files'][number]) => void files.push(file),
  };
  const user = browser!.user;
  const open = tab ?? (await user?.context.tabs().catch(ignore))?.at(-1);
  if (user && open) await collectEvidence({ user, tab: open, frames: [], query: [] }, result);
  else await within(EVIDENCE_MS, overWebDriver(browser!, result).catch(ignore), ignore);
  return { url: result.url, files: [...files] };
}

async function overWebDriver(browser: KeptBrowser, result: Pick<AttemptResult, 'url' | 'attach'>): Promise<void> {
  if ((await browser.send('GET', '/alert/text').catch(ignore)) !== undefined) return;
  result.url = await browser.send<string>('GET', '/url');
  result.attach('screenshot', Buffer.from(await browser.send<string>('GET', '/screenshot'), 'base64'), 'failure.png');
  result.attach('page source', await browser.send<string>('GET', '/source'), 'failure-source.txt');
}

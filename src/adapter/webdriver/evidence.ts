// The test may have timed out in a command that the driver is still busy with.
import { Engine } from '../../browser/context/engine.js';
import type { Frame } from '../../channel/channel.js';
import { collectEvidence, contentOf, type Evidence } from '../../runner/attempt/evidence.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import type { KeptBrowser } from './kept-browser.js';
import type { Lease } from './lease.js';

const EVIDENCE_MS = 5000;

/** It leaves an open alert as it is, since the suite's hooks may yet look at it. */
export async function evidenceOf({ browser, tab, lastQuery }: Lease): Promise<Evidence> {
  const userContext = browser!.userContext;
  const open = tab ?? (await userContext?.context.tabs().catch(ignore))?.at(-1);
  if (userContext && open) {
    const evidence = await collectEvidence({ userContext, tab: open, frames: [], query: lastQuery });
    return typeof evidence === 'string' ? {} : evidence;
  }
  const evidence: Evidence = {};
  await within(EVIDENCE_MS, overWebDriver(browser!, evidence).catch(ignore), ignore);
  return { ...evidence };
}

async function overWebDriver(browser: KeptBrowser, evidence: Evidence): Promise<void> {
  if ((await browser.send('GET', '/alert/text').catch(ignore)) !== undefined) return;
  evidence.url = await browser.send<string>('GET', '/url');
  evidence.screenshot = Buffer.from(await browser.send<string>('GET', '/screenshot'), 'base64');
  evidence.source = await browser.send<string>('GET', '/source');
  // To enter a frame would move the suite's driver.
  const refuse = () => Promise.reject(new Error('Only the current document can be reached.'));
  const current: Frame = {
    run: (expression) => browser.send('POST', '/execute/sync', { script: `return ${expression}`, args: [] }),
    child: refuse,
    setFiles: refuse,
  };
  Object.assign(evidence, await contentOf(new Engine({}, false), current, []));
}

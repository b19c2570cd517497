// A new window shows a blank page until its own arrives. One that a script writes into stays at that address.
import { type Tab, WindowClosedError } from '../../channel/channel.js';
import type { Target } from '../context/target.js';
import { currentCaller } from '../steps/phase.js';
import { type Action, after, notYet } from '../waiting/after.js';
import { Wait, type WaitOptions } from '../waiting/wait.js';

const HAS_HEAD = `document.body || document.readyState !== 'loading'`;
const HAS_CONTENT = `location.href !== 'about:blank' || document.body?.hasChildNodes()`;
const HAS_PAGE = `((${HAS_HEAD}) && (${HAS_CONTENT})) || document.title ? 'yes' : ''`;

export async function waitForPopup(target: Target, action: Action, options?: WaitOptions): Promise<Tab> {
  const next = await target.userContext.context.watchTabs(target.tab);
  const tab = await after(target, action, options, 'no window opened', next);
  const wait = new Wait({ ...target, tab }, options);
  await wait
    .until(
      async () =>
        tab.hasDownloaded || (await wait.answered(tab.mainFrame.run(HAS_PAGE, 'page'))) || notYet('it stays blank'),
    )
    .catch((error: unknown) => {
      // As a sign-in window does for a user whom it knows.
      if (!(error instanceof WindowClosedError)) throw error;
      currentCaller()?.phase.noteTarget(target);
    });
  return tab;
}

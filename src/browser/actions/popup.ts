// A new window shows a blank page until its own arrives. One that a script writes into stays at that address.
import type { Tab } from '../../channel/channel.js';
import type { Target } from '../context/target.js';
import { type Action, after, notYet } from '../waiting/after.js';
import { Wait, type WaitOptions } from '../waiting/wait.js';

const HAS_PAGE = `location.href !== 'about:blank' || document.body?.hasChildNodes() || document.title ? 'yes' : ''`;

export async function waitForPopup(target: Target, action: Action, options?: WaitOptions): Promise<Tab> {
  const { context } = target.user;
  const before = await context.tabs();
  const tab = await after(target, action, options, 'no window opened', async () =>
    (await context.tabs()).find((each) => !before.includes(each)),
  );
  const wait = new Wait({ ...target, tab }, options);
  await wait.until(async () => (await wait.answered(tab.mainFrame.run(HAS_PAGE, 'page'))) || notYet('it stays blank'));
  return tab;
}

// Banners and surveys that come up at any time.
import type { Target } from '../context/target.js';
import { asUsers, command } from '../steps/command.js';
import { incidentally } from '../steps/phase.js';
import { notYet } from '../waiting/after.js';
import { Wait } from '../waiting/wait.js';
import { isVisible } from './read.js';

/** Gives the function that removes the handler. */
export function whenVisible(blocker: Target, name: string, handle: () => unknown): () => void {
  const shown: Target = { ...blocker, query: [...blocker.query, { filter: { visible: true } }, { nth: 0 }] };
  const isShown = () => isVisible(new Wait(shown));
  let isRunning = false;
  const clearAway = async () => {
    await incidentally(() => asUsers(handle));
    await new Wait(shown).until(async () => (await isShown()) && notYet('it is still visible after its handler'));
  };
  const handler = async (tab: Target['tab']) => {
    // The handler's own actions may be blocked too.
    if (tab !== blocker.tab || isRunning || !(await isShown())) return false;
    isRunning = true;
    await command(`get ${name} out of the way`, clearAway).finally(() => (isRunning = false));
    return true;
  };
  blocker.userContext.blockerHandlers.add(handler);
  return () => void blocker.userContext.blockerHandlers.delete(handler);
}

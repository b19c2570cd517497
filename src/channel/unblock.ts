import { sendCommand } from '../session/selenium.js';
import type { Session } from '../session/session.js';
import { ignore } from '../support/errors.js';
import { within } from '../support/time.js';
import { connectAnnounced } from './socket-url.js';

const ANSWER_MS = 2000;

/**
 * chromedriver takes one command at a time, so one that waits on a stuck page keeps `quit` from ever freeing the Grid
 * slot. Closing the browser behind its back ends that command.
 */
export async function unblockDriver(session: Session): Promise<void> {
  const { driver, capabilities } = session;
  const relayed = capabilities['se:cdp'];
  if (!driver || typeof relayed !== 'string') return;
  const answer = sendCommand(driver, 'GET', '/timeouts').catch(ignore);
  if (
    await within(
      ANSWER_MS,
      answer.then(() => true),
      () => false,
    )
  )
    return;
  const socket = await within(ANSWER_MS, connectAnnounced(relayed, session).catch(ignore), ignore);
  if (!socket) return;
  await within(ANSWER_MS, socket.send('Browser.close').catch(ignore), ignore);
  socket.fail('it was closed');
}

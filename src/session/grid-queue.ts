// Waiting for a free slot. A Grid's own queue, and a gateway's patience, may both be shorter than ours.
import type { WebDriver } from 'selenium-webdriver';
import type { GridSettings } from '../config/settings.js';
import { ignore, InfrastructureError, messageOf, SetupError } from '../support/errors.js';
import { pause, realNow } from '../support/real-time.js';
import { seconds, within } from '../support/time.js';
import { firstLine } from './selenium.js';
import { GatewayError, isTemporary } from './w3c-client.js';

// In the words of Grid 4, Grid 3 and Selenoid.
const QUEUE_ENDED = /request timed out|Timed out creating session|Queue Is Full/i;
// The hub may hand the request to a node that has just died.
const NODE_LOST = /java\.(net|io)\.|ConnectException|Unable to find node/i;
const MOST_REFUSALS = 3;
// A connection that breaks after this long was held in the queue, and dropped as idle.
const HELD_MS = 10_000;
const LONGEST_PAUSE_MS = 3000;

/** The Grid kept a request waiting for the whole of `queueTimeout`. */
export class GridFullError extends SetupError {}

export async function queueForSession(
  grid: GridSettings,
  alias: string,
  request: () => Promise<WebDriver>,
): Promise<WebDriver> {
  const deadline = realNow() + grid.queueTimeout;
  let lastAnswer = '';
  const full = () =>
    new GridFullError(
      `Grid "${grid.name}" had no free slot for browser "${alias}" within ${seconds(grid.queueTimeout)} ("queueTimeout").${lastAnswer}`,
    );
  for (let refusals = 0, gapMs = 100; realNow() < deadline; gapMs = Math.min(2 * gapMs, LONGEST_PAUSE_MS)) {
    const began = realNow();
    const asked = request();
    try {
      return await within(deadline - began, asked, () => {
        // The Grid may still grant the request, and that slot must not stay taken.
        asked.then((late) => late.quit()).catch(ignore);
        throw full();
      });
    } catch (error) {
      if (error instanceof SetupError) throw error;
      const isBroken = error instanceof InfrastructureError && !(error instanceof GatewayError);
      const isQueueing =
        (error instanceof GatewayError && isTemporary(error.status)) ||
        QUEUE_ENDED.test(messageOf(error)) ||
        (isBroken && realNow() - began > HELD_MS);
      const mayPass = isBroken || NODE_LOST.test(messageOf(error));
      if (!isQueueing && !(mayPass && ++refusals < MOST_REFUSALS))
        throw new SetupError(`Grid "${grid.name}" could not start browser "${alias}":\n  ${firstLine(error)}`);
      if (error instanceof GatewayError) lastAnswer = `\n  ${error.message}`;
    }
    await pause(Math.max(0, Math.min(began + gapMs, deadline) - realNow()));
  }
  throw full();
}

// Cleans a warm context for the next test: its first tab, and all else that the test has opened or started.
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { clearChromiumData } from '../chromium-data.js';
import { resetChromiumTab, setCutOff, setOffline } from '../chromium-reset.js';
import type { DevToolsCall } from '../emulation.js';
import type { Footprint } from '../footprint.js';
import { WORKER_MS } from '../network.js';
import type { CdpContext } from './context.js';

/** What it cannot undo, it adds to `footprint`. */
export async function clean(
  context: CdpContext,
  footprint: Footprint,
  undoChanges?: () => Promise<void>,
): Promise<void> {
  const { firstTab, channel } = context;
  if (firstTab.isClosed) return footprint.cannotUndo('closed its window');
  const endOthers = async () => {
    await cutOffOthers(context);
    if (context.targets.length > 1 || footprint.origins.size > 1) await emptyDocuments(context);
    await Promise.all([closeOtherTabs(context, footprint), channel.downloads.reset(context)]);
    await endWorkers(context, footprint);
  };
  await resetChromiumTab(firstTab, via(context, firstTab.main), footprint, { endOthers, undoChanges });
  if (context.openTabs.size > 1) footprint.cannotUndo('left a window open');
  if (footprint.obstacle) return;
  // Only a new tab is rid of what frames had in session storage, and of where other renderers last saw the pointer.
  if (footprint.origins.size <= 1) return;
  context.firstTab = await context.newTab();
  await firstTab.close();
}

function via({ channel }: CdpContext, { sessionId }: { sessionId: string }): DevToolsCall {
  return (method, params) => channel.socket.send(method, params, sessionId);
}

/** A frame may go at any time, and a worker that has stopped answers nothing. */
async function cutOffOthers(context: CdpContext): Promise<void> {
  const targets = context.targets.filter((target) => target !== context.firstTab.main);
  await Promise.allSettled([
    ...targets.map((target) => setCutOff(via(context, target), true)),
    ...context.workers.map((worker) => within(WORKER_MS, setOffline(via(context, worker), true), ignore)),
  ]);
}

/**
 * A document loses its cut-off when it is closed or its tab goes to another site, perhaps before it hears that it is
 * leaving. An emptied one has no listeners left. The innermost go first, since emptying a document closes its frames.
 */
async function emptyDocuments({ targets }: CdpContext): Promise<void> {
  for (const { send, frameId } of targets.toReversed())
    await send('Page.setDocumentContent', { frameId, html: '' }).catch(ignore);
}

async function closeOtherTabs({ openTabs, firstTab }: CdpContext, footprint: Footprint): Promise<void> {
  const others = [...openTabs.values()].filter((tab) => tab !== firstTab);
  if (others.some((tab) => tab.mayBeNavigating)) footprint.missesAnswers();
  await Promise.all(others.map((tab) => tab.close()));
}

/** A dedicated worker ends with its page, which is yet to go. */
async function endWorkers(context: CdpContext, footprint: Footprint): Promise<void> {
  // First the registrations, so that nothing wakes a service worker again.
  if (footprint.hasServiceWorker)
    await clearChromiumData(via(context, context.firstTab.main), [...footprint.origins], ignore);
  const lasting = context.workers.filter(({ type }) => type !== 'worker');
  await Promise.allSettled(lasting.map(({ targetId }) => context.channel.send('Target.closeTarget', { targetId })));
}

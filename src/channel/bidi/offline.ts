// BiDi's offline mode reaches neither open WebSockets nor shared and service workers.
import type { Protocol } from 'devtools-protocol';
import { isChromium } from '../../session/capabilities.js';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { lacking } from '../channel.js';
import { cutSockets } from '../cut-sockets.js';
import { WORKER_MS } from '../network.js';
import type { BidiContext } from './context.js';
import { DEFAULT_CONTEXT } from './cookies.js';
import { devTools, type EvaluateResult, type Send } from './protocol.js';

interface Realm {
  realm: string;
  type: string;
  origin: string;
  context?: string;
  sandbox?: string;
}

type Undo = () => Promise<unknown>;

const OFFLINE = { offline: true, latency: 0, downloadThroughput: -1, uploadThroughput: -1 };

/** Gives the function that ends it. */
export async function goOffline(context: BidiContext): Promise<Undo> {
  const { send, session, tabs, lacks } = context.channel;
  if (lacks.has('offline')) throw lacking(context.channel, 'offline');
  const emulate = (networkConditions: object | null) =>
    send('emulation.setNetworkConditions', { networkConditions, userContexts: [context.id] });
  const { realms } = await send<{ realms: Realm[] }>('script.getRealms', {});
  const pages = realms.filter((each) => !each.sandbox && tabs.get(each.context ?? '')?.context === context);

  if (isChromium(session.settings)) {
    await Promise.all(pages.map((page) => cutPageSockets(send, page).catch(ignore)));
    const restoreWorkers = await takeWorkersOffline(context);
    await emulate({ type: 'offline' });
    return () => Promise.all([emulate(null), restoreWorkers()]);
  }
  const inPages = (expression: string) => Promise.all(pages.map(({ realm }) => evaluate(send, realm, expression)));
  const isShared = ({ type, origin }: Realm) =>
    type === 'shared-worker' && pages.some((page) => URL.parse(origin)?.origin === page.origin);
  if (realms.some(isShared) || (await inPages('Boolean(navigator.serviceWorker?.controller)')).includes(true))
    throw lacking(context.channel, 'offlineWorkers');
  await emulate({ type: 'offline' });
  // In Firefox, this ends the connections of a document and of its workers.
  await inPages('stop()');
  return () => emulate(null);
}

async function evaluate(send: Send, realm: string, expression: string): Promise<unknown> {
  const request = { expression, target: { realm }, awaitPromise: false };
  const outcome = await send<EvaluateResult>('script.evaluate', request).catch(ignore);
  return outcome?.type === 'success' ? outcome.result.value : undefined;
}

async function cutPageSockets(send: Send, { realm, context }: Realm): Promise<void> {
  const [{ session }, { executionContextId }] = await Promise.all([
    send<{ session: string }>('goog:cdp.getSession', { context }),
    send<{ executionContextId: number }>('goog:cdp.resolveRealm', { realm }),
  ]);
  await cutSockets(devTools(send, session), { contextId: executionContextId });
}

async function takeWorkersOffline({ channel: { send }, id }: BidiContext): Promise<Undo> {
  const browser = devTools(send);
  const { targetInfos } = (await browser('Target.getTargets', {})) as Protocol.Target.GetTargetsResponse;
  const workers = targetInfos.filter(
    ({ type, browserContextId }) => type.endsWith('worker') && (browserContextId === id || id === DEFAULT_CONTEXT),
  );
  const sessions: string[] = [];
  const takeOffline = async ({ targetId }: Protocol.Target.TargetInfo) => {
    const { sessionId } = (await browser('Target.attachToTarget', { targetId, flatten: true })) as {
      sessionId: string;
    };
    sessions.push(sessionId);
    const worker = devTools(send, sessionId);
    await cutSockets(worker);
    await worker('Network.enable', {});
    await worker('Network.emulateNetworkConditions', OFFLINE);
  };
  // A worker may end at any time.
  await Promise.allSettled(workers.map((each) => within(WORKER_MS, takeOffline(each), ignore)));
  return () => Promise.allSettled(sessions.map((sessionId) => browser('Target.detachFromTarget', { sessionId })));
}

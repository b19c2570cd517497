// Keeps track of what a test leaves in a warm context, and cleans that for the next.
import { isChromium } from '../../session/capabilities.js';
import { resetChromiumTab } from '../chromium-reset.js';
import { CLEAR_STORAGE } from '../clear-storage.js';
import { type Footprint, OFFLINE_ERROR } from '../footprint.js';
import { isCalledOff } from '../exchanges.js';
import type { BidiContext } from './context.js';
import { fromHeaders } from './network.js';
import { devTools, type EventParams } from './protocol.js';
import type { BidiTab } from './tab.js';

const LOAD_MS = 5000;

export const FOOTPRINT_EVENTS = ['network.beforeRequestSent', 'script.realmCreated', 'script.realmDestroyed'];

export function trackFootprint(method: string, params: EventParams, tab: BidiTab): void {
  const { footprint } = tab.context;
  const { request, response, navigation, url, errorText = '' } = params;
  if (!footprint) return;
  if (url && /Committed|domContentLoaded/.test(method)) footprint.document(url);
  if (!request) return;
  if (request.method === 'OPTIONS') return trackPreflight(footprint, method, params);
  const id = request.request;
  const kind = request['goog:resourceType'] ?? (request.destination || (request.initiatorType ?? ''));
  if (errorText === OFFLINE_ERROR) footprint.failedOffline(id);
  if (method === 'network.beforeRequestSent') {
    const into = navigation ? (params.context === tab.id ? 'window' : 'frame') : undefined;
    footprint.request({ id, url: request.url, method: request.method, kind, into });
  } else if (method === 'network.responseStarted')
    footprint.response(id, request.url, response!.status, fromHeaders(response!.headers));
  // As its page leaves, a request counts as called off even if it goes on.
  else if (method === 'network.fetchError' && !(isCalledOff(errorText) && tab.navigations.any)) footprint.ended(id);
}

/** By its answer alone, since Chromium may tell of a preflight before it knows whose that is. */
export function trackPreflight(footprint: Footprint, method: string, { request, response }: EventParams): void {
  if (method !== 'network.responseStarted' || request?.method !== 'OPTIONS') return;
  const { request: id, url } = request;
  footprint.request({ id, url, method: 'OPTIONS', kind: 'preflight' });
  footprint.response(id, url, response!.status, fromHeaders(response!.headers));
}

/** No event tells whose a worker is. */
export function trackWorker(footprint: Footprint, method: string, { realm = '', type = '' }: EventParams): void {
  if (method === 'script.realmDestroyed') footprint.ended(realm);
  else if (type.endsWith('worker')) footprint.workerStarted(realm, type);
}

/** What it cannot undo, it adds to `footprint`. */
export async function clean(context: BidiContext, footprint: Footprint, undo?: () => Promise<void>): Promise<void> {
  const { channel, firstTab } = context;
  if (!isChromium(channel.session.settings)) return cleanFromPage(context, footprint, undo);
  const { session } = await channel.send<{ session: string }>('goog:cdp.getSession', { context: firstTab.id });
  await resetChromiumTab(firstTab, devTools(channel.send, session), footprint, { undoChanges: undo });
  await channel.send('input.releaseActions', { context: firstTab.id });
}

/** BiDi itself has no command for storage, the cache or a tab's history. */
async function cleanFromPage(context: BidiContext, footprint: Footprint, undo?: () => Promise<void>): Promise<void> {
  const { firstTab: old } = context;
  const checkCache = () => {
    if (footprint.hasUnknownAnswers || footprint.stored.some(({ isReusable }) => isReusable))
      footprint.cannotUndo('may have left a document or an API answer in the cache');
    return !footprint.obstacle;
  };
  await footprint.letRequestsEnd();
  if (!checkCache()) return;
  const [origin] = footprint.origins;
  if (origin) await old.visitBlank(origin, LOAD_MS);
  await Promise.all([undo?.(), footprint.letRequestsEnd(), footprint.letWorkersEnd()]);
  if (!checkCache()) return;
  const [left] = await Promise.all([origin && old.mainFrame.run(CLEAR_STORAGE, 'page'), context.clearCookies()]);
  if (left) return footprint.cannotUndo(`left ${left}`);
  await context.replaceTab();
}

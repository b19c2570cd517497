// Cleans Chromium's tab for the next test. A new tab would be simpler, but it would start a new renderer.
import { ignore } from '../support/errors.js';
import type { Tab } from './channel.js';
import { clearChromiumData } from './chromium-data.js';
import type { DevToolsCall } from './emulation.js';
import type { Footprint } from './footprint.js';

const LOAD_MS = 5000;
// Those that a page can ask for. In a new context none is denied.
const PERMISSIONS = ['geolocation', 'notifications', 'camera', 'microphone', 'midi', 'clipboard-read'];
const NO_LIMITS = { latency: 0, downloadThroughput: -1, uploadThroughput: -1 };

/**
 * What only a page of the origin can clear. Chromium drops a cached answer before it tries to reload it, so offline
 * this drops it and asks no server.
 */
const clearing = (origin: string, urls: string[]) => `(async () => {
  if (window.origin !== ${JSON.stringify(origin)}) return '';
  sessionStorage.clear();
  const reload = (url) => fetch(url, { cache: 'reload', mode: 'no-cors', credentials: 'include' });
  await Promise.allSettled(${JSON.stringify(urls)}.map(reload));
  for (const name of (await navigator.storageBuckets?.keys()) ?? []) await navigator.storageBuckets.delete(name);
  const policy = document.featurePolicy;
  const mayAsk = (name) => isSecureContext && !(policy?.features().includes(name) && !policy.allowsFeature(name));
  const isDenied = (name) => navigator.permissions.query({ name }).then(({ state }) => state === 'denied', () => false);
  const denied = await Promise.all(${JSON.stringify(PERMISSIONS)}.filter(mayAsk).map(isDenied));
  return denied.includes(true) ? 'denied' : 'done';
})()`;

/** A page that is cut off neither stores nor sends anything as it leaves. */
export function setCutOff(send: DevToolsCall, isCutOff: boolean): Promise<unknown> {
  return Promise.all([send('Emulation.setScriptExecutionDisabled', { value: isCutOff }), setOffline(send, isCutOff)]);
}

export function setOffline(send: DevToolsCall, offline: boolean): Promise<unknown> {
  return send('Network.emulateNetworkConditions', { ...NO_LIMITS, offline });
}

export interface ResetSteps {
  /** Ends the context's other windows and its workers, once the tab is cut off. */
  endOthers?: () => Promise<void>;
  undoChanges?: () => Promise<void>;
}

/** `send` goes to the tab. What it cannot undo, it adds to `footprint`. */
export async function resetChromiumTab(
  tab: Tab,
  send: DevToolsCall,
  footprint: Footprint,
  { endOthers, undoChanges }: ResetSteps,
): Promise<void> {
  await footprint.letRequestsEnd();
  if (footprint.obstacle) return;
  await setCutOff(send, true);
  await endOthers?.();
  if (footprint.obstacle) return;
  footprint.isReloading = true;
  await clearFromPage(tab, footprint);
  await tab.navigate('about:blank', LOAD_MS);
  await Promise.all([footprint.letRequestsEnd(), footprint.letWorkersEnd()]);
  if (footprint.obstacle) return;

  const movePointerAway = () => send('Input.dispatchMouseEvent', { type: 'mouseMoved', x: -1, y: -1 });
  const { origins, hasUnknownAnswers, stored } = footprint;
  await Promise.all([
    setCutOff(send, false),
    tab.mainFrame.run(`window.name = ''`, 'isolated'),
    clearChromiumData(send, [...origins], ignore),
    movePointerAway(),
    send('Page.resetNavigationHistory', {}),
  ]);
  // Releasing a button that the test held brings the pointer back.
  await undoChanges?.().then(movePointerAway);
  if (hasUnknownAnswers || stored.length > 0) await emptyCache(send);
}

/** The test's own page will do, which saves a load, unless it is of another origin or its CSP forbids the requests. */
async function clearFromPage(tab: Tab, footprint: Footprint): Promise<void> {
  // The cache files an answer under the sites of the pages that led to it, so with several a reload may miss it.
  const canReload = !footprint.hasUnknownAnswers && footprint.origins.size === 1;
  const left = () => (canReload ? [...new Set(footprint.stored.map(({ url }) => url))] : []);
  const clear = async (origin: string) => {
    const outcome = await tab.mainFrame.run(clearing(origin, left()), 'isolated');
    // The browser remembers its own refusal, and no command takes that back.
    if (outcome === 'denied') footprint.cannotUndo('was denied a permission');
    return outcome;
  };
  for (const origin of footprint.origins.size === 1 ? footprint.origins : [...footprint.windowOrigins]) {
    if (!tab.mayBeNavigating && (await clear(origin)) && left().length === 0) continue;
    await tab.visitBlank(origin, LOAD_MS);
    if (!(await clear(origin))) footprint.cannotUndo('left session storage');
  }
}

function emptyCache(send: DevToolsCall): Promise<unknown> {
  return Promise.all([
    send('Network.clearBrowserCache', {}),
    // This empties the renderer's own.
    send('Network.setCacheDisabled', { cacheDisabled: true }),
    send('Network.setCacheDisabled', { cacheDisabled: false }),
  ]);
}

// Cleans Chromium's tab for the next test. A new tab would be simpler, but it would start a new renderer.
import type { Tab } from './channel.js';
import type { DevToolsCall } from './emulation.js';
import type { Footprint } from './footprint.js';

const LOAD_MS = 5000;
const STORAGE = 'local_storage,indexeddb,cache_storage,file_systems,service_workers,storage_buckets';
const NO_LIMITS = { latency: 0, downloadThroughput: -1, uploadThroughput: -1 };

/** Chromium drops a cached answer before it tries to reload it, so offline this drops it and asks no server. */
const clearing = (urls: string[]) => `(async () => {
  sessionStorage.clear();
  window.name = '';
  const reload = (url) => fetch(url, { cache: 'reload', mode: 'no-cors', credentials: 'include' });
  await Promise.allSettled(${JSON.stringify(urls)}.map(reload));
  return '';
})()`;

/** `send` goes to the tab. What it cannot undo, it adds to `footprint`. */
export async function resetChromiumTab(
  tab: Tab,
  send: DevToolsCall,
  footprint: Footprint,
  undoChanges?: () => Promise<void>,
): Promise<void> {
  const setScripts = (areOn: boolean) => send('Emulation.setScriptExecutionDisabled', { value: !areOn });
  const setOffline = (offline: boolean) => send('Network.emulateNetworkConditions', { ...NO_LIMITS, offline });
  await footprint.letRequestsEnd();
  if (footprint.obstacle) return;
  const { origin } = footprint;
  // Without scripts, the page neither stores nor sends anything as it leaves.
  await Promise.all([
    setScripts(false),
    setOffline(true),
    origin ? tab.visitBlank(origin, LOAD_MS) : tab.navigate('about:blank', LOAD_MS),
  ]);
  await Promise.all([footprint.letRequestsEnd(), footprint.letWorkersEnd()]);
  if (footprint.obstacle) return;
  if (undoChanges) {
    await setScripts(true);
    await undoChanges();
    await setOffline(true);
  }

  const { hasUnknownAnswers, stored } = footprint;
  const urls = hasUnknownAnswers ? [] : [...new Set(stored.map(({ url }) => url))];
  await Promise.all([
    setScripts(true),
    tab.mainFrame.run(origin ? clearing(urls) : `window.name = ''`, 'page'),
    origin && send('Storage.clearDataForOrigin', { origin, storageTypes: STORAGE }),
    send('Network.clearBrowserCookies', {}),
    (hasUnknownAnswers || (!origin && urls.length > 0)) && emptyCache(send),
    send('Input.dispatchMouseEvent', { type: 'mouseMoved', x: -1, y: -1 }),
  ]);
  await Promise.all([setOffline(false), tab.navigate('about:blank', LOAD_MS)]);
  await send('Page.resetNavigationHistory', {});
}

function emptyCache(send: DevToolsCall): Promise<unknown> {
  return Promise.all([
    send('Network.clearBrowserCache', {}),
    // This empties the renderer's own.
    send('Network.setCacheDisabled', { cacheDisabled: true }),
    send('Network.setCacheDisabled', { cacheDisabled: false }),
  ]);
}

// The one list of what Chromium stores for a site, for every part that cleans a browser.
import type { DevToolsCall } from './emulation.js';
import { partitionedKeys } from './storage-keys.js';

const STORAGE_TYPES = 'local_storage,indexeddb,cache_storage,file_systems,service_workers,storage_buckets';

/**
 * Clears every cookie, and the storage of these origins, also what one of them has stored in a frame of another.
 * `onRefusal` hears of such keys as no site can have, since some are guesses.
 */
export async function clearChromiumData(
  send: DevToolsCall,
  origins: string[],
  onRefusal: (error: Error) => void,
): Promise<void> {
  const framed = partitionedKeys(origins.filter((origin) => origin.startsWith('http')));
  // Only `all` takes a frame's named buckets, which no page is left to delete.
  const storageTypes = origins.length > 1 ? 'all' : STORAGE_TYPES;
  await Promise.all([
    ...origins.map((origin) => send('Storage.clearDataForOrigin', { origin, storageTypes })),
    ...framed.map((storageKey) =>
      send('Storage.clearDataForStorageKey', { storageKey, storageTypes }).catch(onRefusal),
    ),
    send('Network.clearBrowserCookies', {}),
  ]);
}

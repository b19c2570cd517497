// Reads and writes the storage of the page's origin. It is bundled apart from the engine, and sent only for saved state.
import type { FoundStorage, OriginStorage } from './format';
import { loadDatabase } from './load-database';
import { saveDatabase } from './save-database';

declare const api: Record<string, unknown>;

// Not exports, for which the bundler would add helpers that a page's broken built-ins trip up.
api.read = read;
api.write = write;

/** Gives nothing for a document that has no storage, such as an error page. */
async function read(): Promise<FoundStorage | undefined> {
  if (!location.origin.startsWith('http') || !hasStorage()) return undefined;
  const found: FoundStorage = {
    origin: location.origin,
    localStorage: itemsOf(localStorage),
    sessionStorage: itemsOf(sessionStorage),
    indexedDB: [],
    refusals: [],
  };
  for (const { name = '' } of await indexedDB.databases()) {
    try {
      const database = await saveDatabase(name);
      if (database) found.indexedDB.push(database);
    } catch (error) {
      found.refusals.push(`${describe(name)} cannot be saved: ${(error as Error).message}`);
    }
  }
  return found;
}

/** Gives what went wrong, if anything did. */
async function write(saved: OriginStorage): Promise<string | undefined> {
  if (location.origin !== saved.origin)
    return `the storage of ${saved.origin} cannot be loaded: it leads to ${location.origin}`;
  for (const [key, value] of Object.entries(saved.localStorage)) localStorage.setItem(key, value);
  for (const [key, value] of Object.entries(saved.sessionStorage)) sessionStorage.setItem(key, value);
  for (const database of saved.indexedDB) {
    try {
      await loadDatabase(database);
    } catch (error) {
      return `${describe(database.name)} cannot be loaded: ${(error as Error).message}`;
    }
  }
  return undefined;
}

function describe(database: string): string {
  return `the IndexedDB database ${JSON.stringify(database)} of ${location.origin}`;
}

/** A sandboxed document has the address of an origin, but not its storage. */
function hasStorage(): boolean {
  try {
    return Boolean(localStorage);
  } catch {
    return false;
  }
}

/** By position, since an item named like a member, such as `key`, is no property. */
function itemsOf(storage: Storage): Record<string, string> {
  const items = { __proto__: null } as unknown as Record<string, string>;
  for (let at = 0; at < storage.length; at++) {
    const key = storage.key(at)!;
    items[key] = storage.getItem(key)!;
  }
  return items;
}

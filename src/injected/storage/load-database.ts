import type { SavedDatabase, SavedStore } from './format';
import { loadValue } from './load-value';
import { unlessBlocked } from './requests';

type Records = [key: IDBValidKey, value: unknown][];

/** In place of any database of that name. */
export async function loadDatabase({ name, version, stores }: SavedDatabase): Promise<void> {
  // Made beforehand, since a transaction ends when its code waits for anything else.
  const records = await Promise.all(stores.map(recordsOf));
  await unlessBlocked(indexedDB.deleteDatabase(name));
  const opening = indexedDB.open(name, version);
  let problem: unknown;
  opening.onupgradeneeded = () => {
    try {
      stores.forEach((store, at) => createStore(opening.result, store, records[at]!));
    } catch (error) {
      problem = error;
      opening.transaction!.abort();
    }
  };
  const database = await unlessBlocked(opening).catch((error: unknown) => Promise.reject(problem ?? error));
  database.close();
}

async function recordsOf(store: SavedStore): Promise<Records> {
  const records: Records = [];
  for (const { key, value } of store.records)
    records.push([(await loadValue(key)) as IDBValidKey, await loadValue(value)]);
  return records;
}

function createStore(database: IDBDatabase, saved: SavedStore, records: Records): void {
  const { keyPath, autoIncrement, nextKey = 1 } = saved;
  const store = database.createObjectStore(saved.name, { keyPath, autoIncrement });
  const put = (key: IDBValidKey, value: unknown) => (keyPath === null ? store.put(value, key) : store.put(value));
  if (nextKey > 1) {
    // A record moves the generator past its key for good.
    const path = typeof keyPath === 'string' ? keyPath.split('.') : [];
    put(
      nextKey - 1,
      path.reduceRight((inner: unknown, field) => ({ [field]: inner }), nextKey - 1),
    );
    store.delete(nextKey - 1);
  }
  for (const { name, keyPath, unique, multiEntry } of saved.indexes)
    store.createIndex(name, keyPath, { unique, multiEntry });
  for (const [key, value] of records) put(key, value);
}

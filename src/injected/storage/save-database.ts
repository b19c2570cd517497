import type { SavedDatabase, SavedStore } from './format';
import { resultOf, unlessBlocked } from './requests';
import { saveValue } from './save-value';

/** Gives nothing for one that has just been deleted. */
export async function saveDatabase(name: string): Promise<SavedDatabase | undefined> {
  const opening = indexedDB.open(name);
  let isGone = false;
  opening.onupgradeneeded = () => {
    isGone = true;
    opening.transaction!.abort();
  };
  const database = await unlessBlocked(opening).catch((error: unknown) => {
    if (!isGone) throw error;
  });
  if (!database) return undefined;
  try {
    const names = [...database.objectStoreNames];
    // One transaction, so that the stores agree with each other.
    const transaction = names.length > 0 ? database.transaction(names) : undefined;
    const stores = await Promise.all(names.map((each) => saveStore(transaction!.objectStore(each))));
    for (const store of stores) if (store.autoIncrement) store.nextKey = await nextKeyOf(database, store.name);
    return { name, version: database.version, stores };
  } finally {
    database.close();
  }
}

async function saveStore(store: IDBObjectStore): Promise<SavedStore> {
  const { name, keyPath, autoIncrement } = store;
  const indexes = [...store.indexNames]
    .map((each) => store.index(each))
    .map(({ name, keyPath, unique, multiEntry }) => ({ name, keyPath, unique, multiEntry }));
  const [keys, values] = await Promise.all([resultOf(store.getAllKeys()), resultOf<unknown[]>(store.getAll())]);
  const records: SavedStore['records'] = [];
  try {
    for (let at = 0; at < keys.length; at++)
      records.push({ key: await saveValue(keys[at]), value: await saveValue(values[at]) });
  } catch (error) {
    throw new Error(`${(error as Error).message}, in the store ${JSON.stringify(name)}`, { cause: error });
  }
  return { name, keyPath, autoIncrement, indexes, records };
}

/** Only adding a record tells it. Aborting takes the record back, and the key too. */
async function nextKeyOf(database: IDBDatabase, name: string): Promise<number | undefined> {
  const transaction = database.transaction(name, 'readwrite');
  return new Promise((resolve) => {
    const adding = transaction.objectStore(name).add({});
    let key: number | undefined;
    adding.onsuccess = () => {
      key = adding.result as number;
      transaction.abort();
    };
    transaction.onabort = () => resolve(key);
  });
}

/** For a page of the origin, where the browser has no command for it. Gives what it could not clear, or ''. */
export const CLEAR_STORAGE = `(async () => {
  const left = [];
  const clear = async (name, work) => { try { await work(); } catch { left.push(name); } };
  await clear('local storage', () => { localStorage.clear(); sessionStorage.clear(); });
  await clear('a service worker', async () => {
    for (const each of (await navigator.serviceWorker?.getRegistrations()) ?? []) {
      await each.unregister();
      left.push('a service worker');
    }
  });
  await clear('cache storage', async () => { for (const name of (await window.caches?.keys()) ?? []) await caches.delete(name); });
  await clear('a database', async () => {
    const remove = ({ name }) => new Promise((onsuccess, onerror) =>
      Object.assign(indexedDB.deleteDatabase(name), { onsuccess, onerror, onblocked: onerror }));
    await Promise.all((await indexedDB.databases()).map(remove));
  });
  await clear('a storage bucket', async () => {
    for (const name of (await navigator.storageBuckets?.keys()) ?? []) await navigator.storageBuckets.delete(name);
  });
  await clear('files', async () => {
    const folder = await navigator.storage?.getDirectory();
    const names = [];
    for await (const name of folder?.keys() ?? []) names.push(name);
    for (const name of names) await folder.removeEntry(name, { recursive: true });
  });
  return left[0] ?? '';
})()`;

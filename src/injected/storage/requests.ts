const MOST_WAIT_MS = 20_000;

export function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('the browser refused it'));
  });
}

/** Opening and deleting wait, without end, for other windows to let go of the database. */
export function unlessBlocked(request: IDBOpenDBRequest): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    // Not setTimeout, which the page may have faked.
    AbortSignal.timeout(MOST_WAIT_MS).onabort = () => reject(new Error('another window or a worker keeps it open'));
    resultOf(request).then(resolve, reject);
  });
}

// `browserOf` gives a `Browser` at once, and connects to a driver's browser only then. Commands wait for that.
import { ignore } from '../../support/errors.js';
import type { Target } from './target.js';

const connections = new WeakMap<object, Promise<unknown>>();

/** Acts as the object that `coming` will give. Until then, it has only the `known` members. */
export function standInFor<T extends object>(coming: Promise<T>, known: Partial<T> = {}): T {
  let real = known;
  const standIn = new Proxy({} as T, {
    get(_, key) {
      const value: unknown = Reflect.get(real, key);
      return typeof value === 'function' ? (value.bind(real) as unknown) : value;
    },
  });
  const connection = coming.then((value) => (real = value));
  // It is for the first command to report.
  connection.catch(ignore);
  connections.set(standIn, connection);
  return standIn;
}

export function connectionOf({ userContext, tab }: Target): Promise<unknown> | undefined {
  return connections.has(tab) ? Promise.all([connections.get(userContext), connections.get(tab)]) : undefined;
}

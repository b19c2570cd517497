// What a suite does with its driver, and the driver's executor cannot see.
import { AsyncLocalStorage } from 'node:async_hooks';
import { callSite } from '../../browser/steps/command.js';

export interface Call {
  /** By the time a command reaches its executor, the suite's line has left the stack. */
  site: Error;
  /** It comes from the condition of a `driver.wait`. */
  isPolled: boolean;
}

export const calls = new WeakMap<object, Call>();
/** The executors of drivers that have opened a socket of their own to the browser. */
export const withOwnSocket = new WeakSet<object>();

type Method = (this: { getExecutor(): object }, ...args: unknown[]) => unknown;

const watched = new WeakSet<object>();
const polling = new AsyncLocalStorage<true>();

/** `prototype` is that of one copy's `WebDriver`. */
export function watchDrivers(prototype: object): void {
  if (watched.has(prototype)) return;
  watched.add(prototype);
  const methods = prototype as Record<string, Method | undefined>;
  const wrap = (name: string, around: (proceed: () => unknown, executor: object, first: unknown) => unknown) => {
    const original = methods[name];
    if (!original) return;
    methods[name] = function (...args) {
      return around(() => original.apply(this, args), this.getExecutor(), args[0]);
    };
  };
  wrap('execute', (proceed, _, command) => {
    calls.set(command as object, { site: callSite(), isPolled: polling.getStore() === true });
    return proceed();
  });
  wrap('wait', (proceed) => polling.run(true, proceed));
  for (const name of ['createCDPConnection', 'getBidi'])
    wrap(name, (proceed, executor) => {
      withOwnSocket.add(executor);
      return proceed();
    });
}

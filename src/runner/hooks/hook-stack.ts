import { AsyncLocalStorage } from 'node:async_hooks';
import { messageOf, SetupError } from '../../support/errors.js';
import { formatFrames, userFrames } from '../../support/stack.js';
import { redactOutput } from '../execute/output.js';

let inHook: AsyncLocalStorage<true> | undefined;

/** `what` is the extension's file and the hook's name. */
export async function callHook<T>(what: string, root: string, hook: () => T | Promise<T>): Promise<T> {
  // Only what hooks print: a password such as "pass" would mangle a reporter's JSON.
  if (!inHook) redactOutput(() => inHook?.getStore() === true);
  inHook ??= new AsyncLocalStorage();
  try {
    return await inHook.run(true, hook);
  } catch (error) {
    const where = formatFrames(userFrames((error as Error | undefined)?.stack, root).slice(0, 3));
    throw new SetupError(`${what} failed: ${messageOf(error)}${where && `\n${where}`}`);
  }
}

/** The tear-downs that are owed. */
export class HookStack {
  readonly #owed: (() => Promise<unknown>)[] = [];

  push(tearDown: () => Promise<unknown>): void {
    this.#owed.push(tearDown);
  }

  /** Runs each once, the last first, whatever the others do. Gives their failures. */
  async unwind(): Promise<string[]> {
    const failures: string[] = [];
    for (let next = this.#owed.pop(); next; next = this.#owed.pop())
      await next().catch((error: unknown) => failures.push(messageOf(error)));
    return failures;
  }
}

import { AsyncLocalStorage } from 'node:async_hooks';
import { inspect } from 'node:util';
import { ignore, messageOf, SetupError } from '../../support/errors.js';
import { formatFrames, userFrames } from '../../support/stack.js';
import { redactOutput } from '../execute/output.js';

let inHook: AsyncLocalStorage<{ onExit(code: unknown): void }> | undefined;
let wasAskedToExit = false;

/**
 * `what` is the extension's file and the hook's name. With `mayExit`, `process.exit(0)` ends only the hook: people
 * write it into a tear-down to end a run that hangs, and the verdict is still to come.
 */
export async function callHook<T>(
  what: string,
  root: string,
  hook: () => T | Promise<T>,
  { mayExit = false } = {},
): Promise<T | undefined> {
  inHook ??= watchHooks();
  let onIdle: () => void = ignore;
  try {
    return await new Promise<T | undefined>((resolve, reject) => {
      const onExit = (code: unknown) => {
        if (mayExit && Number(code ?? 0) === 0) {
          wasAskedToExit = true;
          return resolve(undefined);
        }
        const error = new Error(`it called process.exit(${inspect(code ?? 0)}).`);
        reject(error);
        throw error;
      };
      onIdle = () => reject(new Error('it never ended, and nothing was left that it could be waiting for.'));
      process.once('beforeExit', onIdle);
      Promise.resolve(inHook!.run({ onExit }, hook)).then(resolve, reject);
    });
  } catch (error) {
    const where = formatFrames(userFrames((error as Error | undefined)?.stack, root).slice(0, 3));
    throw new SetupError(`${what} failed: ${messageOf(error)}${where && `\n${where}`}`);
  } finally {
    process.off('beforeExit', onIdle);
  }
}

/** Whether a tear-down has called `process.exit(0)`. Mocha's process does not end by itself while anything is open. */
export function hasHookAskedToExit(): boolean {
  return wasAskedToExit;
}

function watchHooks(): NonNullable<typeof inHook> {
  const storage: NonNullable<typeof inHook> = new AsyncLocalStorage();
  // Only what hooks print: a password such as "pass" would mangle a reporter's JSON.
  redactOutput(() => storage.getStore() !== undefined);
  const exit = process.exit.bind(process);
  process.exit = (...code) => {
    const hook = storage.getStore();
    return (hook ? hook.onExit(code[0]) : exit(...code)) as never;
  };
  return storage;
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

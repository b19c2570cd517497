import { isError } from '../../support/errors.js';

/** Something went wrong in the browser. `command` puts the step's title before these lines. */
export class CommandError extends Error {
  constructor(
    readonly lines: string[],
    readonly afterMs?: number,
    cause?: Error,
  ) {
    super(lines.join('\n'), cause && { cause });
  }
}

/** The page answers no script. */
export class PageStuckError extends CommandError {}

/** A hook or a test has run past its limit. The message names it. */
export class TimeoutError extends Error {}

/** The spec has a mistake, such as a missing `await`, so its outcome says nothing of the application. */
export class SpecError extends Error {}

/** Thrown by `this.skip()`. */
export class Skip extends Error {}

const origins = new WeakMap<object, Error>();

/** Remembers what a command's error was made from, without showing it to the user twice. */
export function noteOrigin(error: Error, origin: Error): void {
  origins.set(error, origin);
}

/** The error of this kind that `error` is, or that led to it. */
export function causeOf<E extends Error>(error: unknown, kind: new (...args: never[]) => E): E | undefined {
  if (error instanceof kind) return error;
  return isError(error) ? causeOf(origins.get(error) ?? error.cause, kind) : undefined;
}

import { inspect, types } from 'node:util';

/** The run cannot start or go on because of the user's input or machine. Shown without a stack; exit code 2. */
export class SetupError extends Error {
  override name = 'SetupError';
}

/** A browser, worker or Grid node was lost. The test in hand is not to blame, so it runs again once. */
export class InfrastructureError extends Error {
  override name = 'InfrastructureError';
}

/** Also one of another realm, such as that of Jest's tests. */
export function isError(value: unknown): value is Error {
  // eslint-disable-next-line no-restricted-syntax
  return value instanceof Error || types.isNativeError(value);
}

export function toError(thrown: unknown): Error {
  if (isError(thrown)) return thrown;
  return new Error(`A value that is not an Error was thrown: ${inspect(thrown)}`);
}

export function messageOf(thrown: unknown): string {
  return isError(thrown) ? thrown.message : String(thrown);
}

/** For `.catch(ignore)`, where the outcome of a clean-up changes nothing. */
export function ignore(): undefined {
  return undefined;
}

/** For an error whose own stack would show only Selenaut's code. */
export function withStack<E extends Error>(error: E, stack: string): E {
  error.stack = stack;
  return error;
}

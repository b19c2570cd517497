// Runners hand over a failure as an error, as a plain copy of one, or as text.
import { stripVTControlCharacters } from 'node:util';
import { isError, toError, withStack } from '../support/errors.js';

export function givenError(given: unknown): Error | undefined {
  if (given === undefined || given === null) return undefined;
  if (typeof given === 'string') {
    // Cucumber's message is an error's whole stack.
    const text = stripVTControlCharacters(given);
    const message = text.split(/\n\s+at .*:\d+:\d+/)[0]!.replace(/^(Assertion)?Error: /, '');
    return withStack(new Error(message.trim() || 'The test failed, and its runner gave no message.'), text);
  }
  const { name, message, stack, expected, actual } = given as Partial<Error> & { expected?: unknown; actual?: unknown };
  if (typeof message !== 'string') return toError(given);
  const plain = stripVTControlCharacters(message);
  if (isError(given) && plain === message) return given;
  const copy = Object.assign(new Error(plain), { name: name ?? 'Error', expected, actual });
  return withStack(copy, stripVTControlCharacters(stack ?? ''));
}

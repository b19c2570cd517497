// Runs a line as the DevTools console does: with top-level await, and names that last and may be declared again.
import type { Runtime } from 'node:inspector';
import { Session } from 'node:inspector/promises';

const SLOT = '__selenautResult';

/** The line is not finished yet. */
export class Incomplete extends Error {}

let session: Session | undefined;

/** A promise that the line gives is awaited. `limitMs` ends a loop that comes before the line's first `await`. */
export async function evaluateLine(line: string, limitMs?: number): Promise<unknown> {
  if (!session) (session = new Session()).connect();
  const expression = /^\s*\{[^;]*\}\s*$/.test(line) ? `(${line})` : line;
  const { result, exceptionDetails } = await session.post('Runtime.evaluate', {
    expression,
    replMode: true,
    timeout: limitMs,
    awaitPromise: true,
    objectGroup: SLOT,
  } as Runtime.EvaluateParameterType);
  const { objectId, value, unserializableValue } = (exceptionDetails?.exception ?? result) as Omit<
    Runtime.RemoteObject,
    'value'
  > & { value: unknown };
  const self = (await session.post('Runtime.evaluate', { expression: 'globalThis', objectGroup: SLOT })).result;
  const handOver = {
    functionDeclaration: `function (value) { this.${SLOT} = value; }`,
    objectId: self.objectId,
    arguments: [{ objectId, value, unserializableValue }],
  };
  await session.post('Runtime.callFunctionOn', handOver);
  await session.post('Runtime.releaseObjectGroup', { objectGroup: SLOT });
  const outcome: unknown = Reflect.get(globalThis, SLOT);
  if (!exceptionDetails) return outcome;
  const isCutShort =
    outcome instanceof SyntaxError &&
    !outcome.stack?.includes('\n    at JSON') &&
    (/end of input|Unterminated template/.test(outcome.message) || /[({[,]\s*$/.test(line));
  throw isCutShort ? new Incomplete() : outcome;
}

/** For the Tab key: the members that follow `a.b.`. */
export function complete(line: string): [string[], string] {
  const path = (/[\w$.]*$/.exec(line)?.[0] ?? '').split('.');
  const start = path.pop()!;
  const names = new Set<string>();
  try {
    let holder = path.reduce<unknown>((object, key) => Reflect.get(object as object, key), globalThis);
    for (; holder && holder !== Object.prototype; holder = Object.getPrototypeOf(holder))
      for (const name of Object.getOwnPropertyNames(holder)) names.add(name);
  } catch {
    // Nothing is there to complete.
  }
  return [[...names].filter((name) => name.startsWith(start) && !/^(constructor|_)/.test(name)).sort(), start];
}

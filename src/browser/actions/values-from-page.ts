// Reads what src/injected/evaluator.ts has written.
import { inspect } from 'node:util';

type Fields = Record<string, unknown>;

const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

/** Not as a reviver of `JSON.parse`, which deletes a key whose value is `undefined`. */
export function revive(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(revive);
  const { $selenaut: kind, source } = value as Fields;
  switch (kind) {
    case 'undefined':
      return undefined;
    case 'number':
      return Number(source);
    case 'bigint':
      return BigInt(source as string);
    case 'date':
      return new Date(Number(source));
    case 'regexp':
      return new RegExp(...(source as [string, string]));
    case 'bytes':
      return Uint8Array.from(source as number[]).buffer;
    case 'error':
      return errorFrom(fieldsOf(source));
    case 'opaque':
      return unreadable(source as string);
    default:
      return fieldsOf(kind === 'object' ? source : value);
  }
}

function fieldsOf(object: unknown): Fields {
  return Object.fromEntries(Object.entries(object as Fields).map(([key, field]) => [key, revive(field)]));
}

function errorFrom({ name, message, stack, ...fields }: Fields): Error {
  const Kind = ERRORS.find((each) => each.name === name) ?? Error;
  const error = new Kind(message as string);
  for (const [key, value] of Object.entries({ name, stack, ...fields })) {
    const enumerable = !['name', 'stack', 'cause'].includes(key);
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true });
  }
  return error;
}

/**
 * Stands for what cannot leave the page. A script often ends in such a value by chance, as `window.confirm = () => true`
 * does, so only its use is refused.
 */
function unreadable(kind: string): object {
  const refuse = (): never => {
    throw new Error(`The page's ${kind} cannot leave the page. Read what you need of it there, and return plain data.`);
  };
  const shown = { [inspect.custom]: () => `[${kind} in the page]` };
  return new Proxy(shown, {
    // A promise asks for `then` of any value that it is resolved with.
    get: (_, key) => (key === 'then' ? undefined : refuse()),
    has: refuse,
    ownKeys: refuse,
  });
}

import { inspect, types } from 'node:util';
import { isError } from '../support/errors.js';
import { redact } from './secrets.js';

// Getters can make up new objects without end.
const MOST_VALUES = 100_000;

/** `value` itself when it holds no secret; otherwise a copy with the secrets hidden. */
export function redactValue(value: unknown): unknown {
  try {
    return hide(value, new Map());
  } catch {
    // Too large or too deep to search, or a proxy that refuses.
    return redact(inspectSafely(value));
  }
}

export function inspectSafely(value: unknown): string {
  try {
    // No cut or line break inside a string, which could split a secret and so keep it from being found.
    return inspect(value, { depth: 5, breakLength: Infinity, maxStringLength: null });
  } catch {
    return '[a value that cannot be shown]';
  }
}

function hide(value: unknown, copies: Map<object, unknown>): unknown {
  if (typeof value === 'string') return redact(value);
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  if (!holdsSecret(value)) return value;
  const text = textOf(value);
  if (text !== undefined) return redact(text);

  const copy = emptyLike(value);
  copies.set(value, copy);
  if (types.isMap(value) && types.isMap(copy)) {
    for (const [key, item] of value) copy.set(hide(key, copies), hide(item, copies));
  } else if (types.isSet(value) && types.isSet(copy)) {
    for (const item of value) copy.add(hide(item, copies));
  }
  for (const [key, item] of properties(value)) {
    const enumerable = Object.prototype.propertyIsEnumerable.call(value, key);
    const property = { value: hide(item, copies), enumerable, writable: true, configurable: true };
    Object.defineProperty(copy, typeof key === 'string' ? redact(key) : key, property);
  }
  return copy;
}

function holdsSecret(start: object): boolean {
  const reached = new Set<unknown>([start]);
  for (const value of reached) {
    if (reached.size > MOST_VALUES) throw new RangeError('Too many values to search.');
    if (typeof value === 'string' && redact(value) !== value) return true;
    if (typeof value === 'object' && value !== null) for (const part of partsOf(value)) reached.add(part);
  }
  return false;
}

function partsOf(value: object): unknown[] {
  if (ArrayBuffer.isView(value)) return [];
  const text = textOf(value);
  if (text !== undefined) return [text];
  const members: unknown[] = types.isMap(value) || types.isSet(value) ? [...value] : [];
  return [...members, ...properties(value).flat()];
}

/** For objects that keep their text out of their properties. */
function textOf(value: object): string | undefined {
  if (value instanceof URL || value instanceof URLSearchParams || types.isRegExp(value)) return value.toString();
  return types.isStringObject(value) ? value.valueOf() : undefined;
}

function properties(value: object): [PropertyKey, unknown][] {
  const keys = new Set<PropertyKey>(Reflect.ownKeys(value));
  if (Array.isArray(value)) keys.delete('length');
  if (isError(value)) keys.add('name').add('message');
  return [...keys].map((key) => {
    try {
      return [key, Reflect.get(value, key)];
    } catch {
      return [key, '[a getter that throws]'];
    }
  });
}

function emptyLike(value: object): object {
  if (Array.isArray(value)) return new Array<unknown>(value.length);
  if (types.isMap(value)) return new Map();
  if (types.isSet(value)) return new Set();
  const blank = isError(value) ? new Error() : {};
  return Object.setPrototypeOf(blank, Reflect.getPrototypeOf(value)) as object;
}

// Writes a value as source code for the page.
import { types } from 'node:util';
import { isError } from '../../support/errors.js';
import { targetOf } from '../context/subject.js';

const STANDARD_ERROR = /^(Eval|Range|Reference|Syntax|Type|URI)Error$/;

export function literal(value: unknown, depth = 0): string {
  if (depth > 100) throw new Error('an argument refers to itself, or is nested over 100 deep');
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'symbol') throw new Error('a symbol cannot be sent to the page; send its description');
  if (typeof value === 'function' || targetOf(value))
    throw new Error('a function or locator can be an argument, but not a part of one');
  if (Object.is(value, -0)) return '-0';
  if (typeof value !== 'object' || value === null || types.isRegExp(value)) return String(value);
  return objectLiteral(value, (part) => literal(part, depth + 1));
}

function objectLiteral(value: object, write: (part: unknown) => string): string {
  const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  const items = () => `[${Array.from(value as Iterable<unknown>, write).join()}]`;
  if (types.isDate(value)) return construct('Date', `${value.getTime()}`);
  if (types.isBoxedPrimitive(value)) return write(value.valueOf());
  if (isError(value)) return errorLiteral(value, write);
  if (value instanceof URL) return construct('URL', write(value.href));
  if (types.isArrayBuffer(value)) return `${write(new Uint8Array(value))}.buffer`;
  if (types.isDataView(value))
    return construct('DataView', write(value.buffer.slice(value.byteOffset, value.byteOffset + value.byteLength)));
  if (types.isMap(value)) return construct('Map', items());
  if (types.isSet(value)) return construct('Set', items());
  if (types.isTypedArray(value) || value instanceof URLSearchParams) return construct(tag!, items());
  if (Symbol.iterator in value) return items();
  if (tag && Object.keys(value).length === 0)
    throw new Error(`a ${tag} cannot be sent to the page; ${tag === 'Promise' ? 'await it first' : 'send plain data'}`);
  return fieldsLiteral(value, write);
}

/** Through the window, since a page's own `class Map {}` hides only the bare name. */
function construct(type: string, ...args: string[]): string {
  return `new window.${type}(${args.join()})`;
}

function fieldsLiteral(value: object, write: (part: unknown) => string): string {
  const fields = Object.entries(value).map(([key, field]) => `[${JSON.stringify(key)}]:${write(field)}`);
  return `{${fields.join()}}`;
}

function errorLiteral(error: Error, write: (part: unknown) => string): string {
  const type = STANDARD_ERROR.test(error.name) ? error.name : 'Error';
  const made = construct(type, write(error.message), write('cause' in error ? { cause: error.cause } : {}));
  const fields = { ...error, ...(error.name !== type && { name: error.name }) };
  return `window.Object.assign(${made},${fieldsLiteral(fields, write)})`;
}

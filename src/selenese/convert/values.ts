// Pieces of TypeScript, with their types.
import { quote } from './code.js';

export type Type =
  | 'string'
  | 'number'
  | 'boolean'
  | 'unknown'
  | 'Browser'
  | 'Scope'
  | 'Dialog'
  | { item: Type }
  | { fields: Map<string, Type> };

export interface Value {
  code: string;
  type: Type;
  isLiteral?: boolean;
}

export const IDENTIFIER = /^[\p{L}_$][\p{L}\p{Nd}_$]*$/u;

export function propertyKey(name: string): string {
  return IDENTIFIER.test(name) ? name : quote(name);
}

export function member(owner: string, name: string): string {
  return IDENTIFIER.test(name) ? `${owner}.${name}` : `${owner}[${quote(name)}]`;
}

export function typeText(type: Type): string {
  if (typeof type === 'string') return type;
  if ('item' in type) return `${typeText(type.item)}[]`;
  return `{ ${[...type.fields].map(([name, each]) => `${propertyKey(name)}: ${typeText(each)}`).join('; ')} }`;
}

export function commonType(types: Type[]): Type {
  return new Set(types.map(typeText)).size === 1 ? types[0]! : 'unknown';
}

export function asString({ code, type }: Value): string {
  return type === 'string' ? code : `String(${code})`;
}

export function asNumber({ code, type }: Value): string {
  if (type === 'number') return code;
  return /^'(0|[1-9]\d{0,8})'$/.test(code) ? code.slice(1, -1) : `Number(${code})`;
}

// One for all, since it is thrown for thousands of rows and its stack is never read.
const NOT_NATIVE = new Error('It has no native form.');

/** Gives up on native code for this command or expression. */
export function notNative(): never {
  throw NOT_NATIVE;
}

export function ifNative<T>(write: () => T): T | undefined {
  try {
    return write();
  } catch (error) {
    if (error !== NOT_NATIVE) throw error;
    return undefined;
  }
}

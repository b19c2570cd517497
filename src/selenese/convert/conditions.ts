import type { Row } from '../model.js';
import { quote } from './code.js';
import type { Method } from './method.js';
import { inPage } from './reads.js';
import { ifNative, notNative, type Value } from './values.js';

/** As TypeScript if it is simple, and otherwise as a script for the page. */
export function conditionOf(method: Method, row: Row, source = row.target): string {
  const { group, dialect } = method;
  const simple = () => {
    const { code, type, isLiteral } = method.expression(source);
    return type === 'boolean' || (dialect === 'ide' && !isLiteral && typeof type === 'string') ? code : notNative();
  };
  const native = () =>
    group.fallbacks.attempt(source, simple) ??
    (dialect === 'ide' ? inPage(method, `return !!(${source.replace(/;\s*$/, '')})`).code : notNative());
  const code = group.isNative && !group.fallbacks.has(row) ? ifNative(native) : undefined;
  if (code !== undefined) return code;
  group.fallbacks.add(method, row);
  return `await ${method.selenium}.isTrue(${quote(source)}${dialect === 'ide' ? ", 'ide'" : ''})`;
}

/** For SelBlocks' expressions, for which `selenium` has no call. */
export function required(method: Method, source: string): Value {
  const value = ifNative(() => method.expression(source));
  if (!value) throw new Error(`${source} is too involved to convert. Store it in a variable first.`);
  return value;
}

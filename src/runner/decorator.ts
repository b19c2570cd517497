import type { TestOptions } from './options.js';

type Method = (...args: never[]) => unknown;

/** Works as a standard decorator and under `experimentalDecorators`. */
export interface TestDecorator {
  (method: Method, context: ClassMethodDecoratorContext): void;
  (prototype: object, name: string, descriptor: PropertyDescriptor): void;
}

// Compilers keep decorator metadata only if this symbol exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** By prototype or by class metadata, and then by name: another decorator may replace the method itself. */
const marked = new WeakMap<object, Map<string, TestOptions>>();

/** Makes a method a test, whatever its name. */
export function test(options?: TestOptions): TestDecorator;
export function test(method: Method, context: ClassMethodDecoratorContext): void;
export function test(prototype: object, name: string, descriptor: PropertyDescriptor): void;
export function test(...args: unknown[]): TestDecorator | void {
  if (typeof args[0] === 'string')
    throw new TypeError(
      'test is a decorator for methods of a TestCase. For a test without a class, use it(title, function).',
    );
  if (args.length > 1) return mark({}, args);
  return (...decorated: unknown[]) => mark((args[0] as TestOptions | undefined) ?? {}, decorated);
}

function mark(options: TestOptions, [target, context, descriptor]: unknown[]): void {
  const standard = typeof context === 'object' ? (context as ClassMethodDecoratorContext) : undefined;
  const name = standard?.name ?? context;
  const isMethod = standard
    ? standard.kind === 'method' && !standard.static && !standard.private
    : typeof target === 'object' && typeof (descriptor as PropertyDescriptor | undefined)?.value === 'function';
  if (!isMethod || typeof name !== 'string')
    throw new TypeError(`@test goes on a public instance method, which ${String(name)} is not.`);
  const holder = (standard?.metadata ?? target) as object;
  marked.set(holder, (marked.get(holder) ?? new Map<string, TestOptions>()).set(name, options));
}

/** The options of `@test` on a method that this very class declares. */
export function decoratedOptions(type: { prototype: unknown }, name: string): TestOptions | undefined {
  const metadata = Object.getOwnPropertyDescriptor(type, METADATA)?.value as object | undefined;
  return (marked.get(type.prototype as object) ?? (metadata && marked.get(metadata)))?.get(name);
}

import { redact } from '../log/secrets.js';
import { SetupError } from '../support/errors.js';

export type Scalar = string | number | boolean | null;

/** A value that remembers where it was written, so that an error can say so after any merging. */
export interface Tree {
  /** `file:line`, or a flag such as `--workers`. */
  at: string;
  value: Scalar | Tree[] | Map<string, Tree>;
  /** From a flag, where `${…}` has no meaning. */
  verbatim?: boolean;
}

/** A fault that stops the run only if the run needs the alias, grid or macro that has it. */
export class UnusableError extends SetupError {}

export function fieldsOf(tree: Tree | undefined): ReadonlyMap<string, Tree> {
  return tree?.value instanceof Map ? tree.value : new Map<string, Tree>();
}

export function field(tree: Tree | undefined, key: string): Tree | undefined {
  return fieldsOf(tree).get(key);
}

/** A single value stands for a list of one. */
export function itemsOf(tree: Tree | undefined): Tree[] {
  if (!tree) return [];
  return Array.isArray(tree.value) ? tree.value : [tree];
}

/** The text of a scalar. */
export function textOf({ value }: Tree): string {
  return typeof value === 'object' ? '' : String(value);
}

/** A copy with these fields set, or removed where they are `undefined`. */
export function withFields(tree: Tree, changes: Record<string, Tree | undefined>): Tree {
  const fields = new Map(fieldsOf(tree));
  for (const [key, value] of Object.entries(changes)) {
    if (value) fields.set(key, value);
    else fields.delete(key);
  }
  return { at: tree.at, value: fields };
}

export function without(tree: Tree, ...keys: string[]): Tree {
  return withFields(tree, Object.fromEntries(keys.map((key) => [key, undefined])));
}

export function objectTree(at: string, fields: Record<string, Tree | undefined> = {}): Tree {
  return withFields({ at, value: null }, fields);
}

/** Objects merge deeply; anything else in `over` replaces. */
export function merge(base: Tree | undefined, over: Tree): Tree {
  if (!(base?.value instanceof Map && over.value instanceof Map)) return over;
  const fields = new Map(base.value);
  for (const [key, value] of over.value) fields.set(key, merge(fields.get(key), value));
  return { at: base.at, value: fields };
}

export function plain({ value }: Tree): unknown {
  if (Array.isArray(value)) return value.map(plain);
  if (value instanceof Map) return Object.fromEntries([...value].map(([key, item]) => [key, plain(item)]));
  return value;
}

export function hasVariables(tree: Tree): boolean {
  return !tree.verbatim && typeof tree.value === 'string' && tree.value.includes('${');
}

/** An error about a value. One that comes from a variable may be right on another machine, so it is not fatal. */
export function faultAt(tree: Tree, message: string): SetupError {
  return new (hasVariables(tree) ? UnusableError : SetupError)(`${tree.at}: ${message}`);
}

/** Resolves each name, and sets aside those that turn out to be unusable. */
export function resolveEach<T>(
  names: Iterable<string>,
  resolve: (name: string) => T,
): { usable: Record<string, T>; unusable: Record<string, string> } {
  const usable: Record<string, T> = {};
  const unusable: Record<string, string> = {};
  for (const name of names) {
    try {
      usable[name] = resolve(name);
    } catch (error) {
      if (!(error instanceof UnusableError)) throw error;
      unusable[name] = redact(error.message);
    }
  }
  return { usable, unusable };
}

/** `a -> b -> a`, from a trail that has come back to `name`. */
export function cycle(trail: readonly string[], name: string): string {
  return [...trail.slice(trail.indexOf(name)), name].join(' -> ');
}

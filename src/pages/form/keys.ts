// Which field a key of an entity stands for.
import { CommandError } from '../../browser/steps/errors.js';
import { NotYet } from '../../browser/waiting/wait.js';
import type { FieldState } from '../../injected/protocol.js';
import { nearest } from '../../support/nearest.js';

export interface Assignment {
  /** As the user wrote it. */
  path: string[];
  field: FieldState;
  value: unknown;
}

/** A value for each field that `value` reaches from `path`. */
export function assign(fields: FieldState[], path: string[], value: unknown): Assignment[] {
  const field = findField(fields, path);
  const segments = field?.isShown ? undefined : dateSegments(fields, path, value);
  if (segments) return segments;
  // A group's hidden input may have the group's name.
  if (field && (field.isShown || !isPlainObject(value))) return [{ path, field, value }];
  const isGroup = typeof value === 'object' && value !== null && (Array.isArray(value) || isPlainObject(value));
  const inner = isGroup ? Object.entries(value) : [];
  if (
    inner.length === 0 ||
    !fields.some(({ aliases }) => aliases.some((levels) => levels.some((names) => names.includes(path.at(-1)!))))
  )
    throw unknownField(fields, path);
  return inner.flatMap(([key, each]) => assign(fields, [...path, key], each));
}

/** A date may be a group of three spin buttons. The year goes first, since it and the month limit the day. */
function dateSegments(fields: FieldState[], path: string[], value: unknown): Assignment[] | undefined {
  const numbers = typeof value === 'string' && /^\d{4}-\d\d-\d\d$/.test(value) ? value.split('-').map(Number) : [];
  const segments = numbers.flatMap((number, at) => {
    const inner = [...path, ['year', 'month', 'day'][at]!];
    const field = findField(fields, inner);
    return field?.kind === 'stepper' ? [{ path: inner, field, value: number }] : [];
  });
  return segments.length === 3 ? segments : undefined;
}

/** By its own path, then by its other names, then with its outer groups left out. */
export function findField(fields: FieldState[], given: string[]): FieldState | undefined {
  const endsWith = (levels: string[][], path: string[]) =>
    path.length <= levels.length && path.every((key, at) => levels.at(at - path.length)!.includes(key));
  for (const path of [given, given.flatMap((key) => key.match(/[^[\].]+/g) ?? [key])]) {
    const tests: ((field: FieldState) => boolean)[] = [
      (field) => keyOf(field.path) === keyOf(path),
      ({ aliases }) => aliases.some((levels) => levels.length === path.length && endsWith(levels, path)),
      ({ aliases }) => aliases.some((levels) => endsWith(levels, path)),
    ];
    const found = tests.map((test) => fields.filter(test)).find(({ length }) => length > 0) ?? [];
    const shown = found.length > 1 ? found.filter(({ isShown }) => isShown) : found;
    if (shown.length === 1) return shown[0];
    if (found.length > 1)
      throw new CommandError([`"${keyOf(given)}" could be ${found.map((field) => keyOf(field.path)).join(' or ')}`]);
  }
  return undefined;
}

export function unknownField(fields: FieldState[], path: string[]): NotYet {
  const keys = fields.map((field) => keyOf(field.path));
  const guess = nearest(keyOf(path), keys);
  return new NotYet({
    found: [
      `it has no field "${keyOf(path)}"${guess ? `; did you mean "${guess}"?` : ''}`,
      `its fields: ${keys.join(', ') || 'none'}`,
    ],
  });
}

export function keyOf(path: string[]): string {
  return path.join('.');
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return (
    typeof value === 'object' &&
    value !== null &&
    // Not by Object.prototype, since Jest's tests have their own.
    Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null
  );
}

/** Makes the groups on the way: lists for keys that are numbers. Keys come from the page, so only own ones count. */
export function putAt(entity: object, [key, ...rest]: string[], value: unknown): void {
  const present: unknown = Object.hasOwn(entity, key!) ? Reflect.get(entity, key!) : undefined;
  const isUsable =
    typeof present === 'object' && present !== null && (!Array.isArray(present) || /^\d{1,4}$/.test(rest[0] ?? ''));
  const inner =
    rest.length === 0
      ? value
      : isUsable
        ? present
        : /^\d{1,4}$/.test(rest[0]!)
          ? []
          : { ...(Array.isArray(present) && (present as object)) };
  Object.defineProperty(entity, key!, { value: inner, enumerable: true, writable: true, configurable: true });
  if (rest.length > 0) putAt(inner as object, rest, value);
}

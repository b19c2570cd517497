// A message that starts with "must" is completed with the key and the value found. Any other is a whole sentence.
import * as v from 'valibot';
import { messageOf } from '../../support/errors.js';
import { nearest, unknownName } from '../../support/nearest.js';

export type Schema<T> = v.GenericSchema<unknown, T>;

export const NOT_AN_OBJECT = 'must be an object';
// Timers overflow above this.
const LARGEST = 2 ** 31 - 1;

// Valibot takes a list for an object.
const anyObject = v.custom<Record<string, unknown>>(
  (input) => typeof input === 'object' && input !== null && !Array.isArray(input),
  NOT_AN_OBJECT,
);

/** Variables and flags give text, whatever the setting's type. */
function fromText<T>(convert: (text: string) => unknown, schema: Schema<T>): Schema<T> {
  const converted = v.transform((input: unknown) => (typeof input === 'string' ? convert(input) : input));
  return v.pipe(v.unknown(), converted, schema);
}

function numeric(text: string): unknown {
  return /^-?\d+(\.\d+)?$/.test(text.trim()) ? Number(text) : text;
}

export function key<T>(schema: Schema<T>, description: string): v.OptionalSchema<Schema<T>, undefined> {
  return v.optional(v.pipe(schema, v.description(description)));
}

export function object<const E extends v.ObjectEntries>(entries: E) {
  const unknownKey = (issue: v.StrictObjectIssue): string =>
    issue.expected === 'never'
      ? unknownName('key', String(issue.input), Object.keys(entries))
      : `The key ${issue.expected} is missing.`;
  return v.pipe(v.unknown(), anyObject, v.strictObject(entries, unknownKey));
}

export function record<T>(value: Schema<T>, name: v.GenericSchema<string> = v.string()): Schema<Record<string, T>> {
  return v.pipe(v.unknown(), anyObject, v.record(name, value));
}

/** An object with known keys, and others of one kind. */
export function openObject(entries: v.ObjectEntries, rest: Schema<unknown>): Schema<Record<string, unknown>> {
  return v.pipe(v.unknown(), anyObject, v.objectWithRest(entries, rest));
}

/** An object, or the text of one of its keys alone. */
export function shorthand<T>(name: string, schema: Schema<T>): Schema<T> {
  return fromText((value) => ({ [name]: value }), schema);
}

/** A list, or one text for a list of one. */
export function list<T>(item: Schema<T>): Schema<T[]> {
  return fromText((value) => [value], v.array(item, 'must be a list'));
}

/** An object, or a list of them. A fault is reported as of the form that was written. */
export function oneOrSeveral<T>(item: Schema<T>): Schema<T | T[]> {
  const several = v.pipe(v.array(item), v.minLength(1, 'must hold at least one value'));
  // The schema for editors asks with no input.
  return v.lazy((input) => (input === undefined ? v.union([item, several]) : Array.isArray(input) ? several : item));
}

export function filledList<T>(item: Schema<T>): Schema<T[]> {
  return v.pipe(list(item), v.minLength(1, 'must hold at least one value'));
}

export function integer(least: number, most = LARGEST, unit = ''): Schema<number> {
  const message = `must be a whole number${unit} from ${least} to ${most}`;
  const short = most === LARGEST ? `must be a whole number${unit}, ${least} or more` : message;
  return fromText(
    numeric,
    v.pipe(v.number(short), v.integer(short), v.minValue(least, short), v.maxValue(most, message)),
  );
}

export function oneOf<const T extends string>(kind: string, names: readonly T[]): Schema<T> {
  return v.picklist(names, ({ input }) =>
    typeof input === 'string' ? unknownName(kind, input, names) : `must be one of ${names.join(', ')}`,
  );
}

export const anyText: Schema<string> = v.string('must be text in quotes');
export const text: Schema<string> = v.pipe(anyText, v.minLength(1, 'must hold some text'));
export const scalar = v.union([v.string(), v.number(), v.boolean()], 'must be text, a number, true or false');
export const milliseconds = (least: number): Schema<number> => integer(least, LARGEST, ' of milliseconds');
export const port = integer(1, 65535);

export function between(least: number, most: number): Schema<number> {
  const message = `must be a number from ${least} to ${most}`;
  return fromText(numeric, v.pipe(v.number(message), v.minValue(least, message), v.maxValue(most, message)));
}

export const ratio = between(0.1, 10);

const TRUTH = new Map(Object.entries({ true: true, false: false, 1: true, 0: false }));
export const boolean = fromText(
  (word) => TRUTH.get(word.trim().toLowerCase()) ?? word,
  v.boolean('must be true or false'),
);

/** Text that `parse` accepts and may respell. What it throws becomes the message. */
export function parsed(parse: (value: string) => string): Schema<string> {
  const check = v.rawTransform<string, string>(({ dataset, addIssue, NEVER }) => {
    try {
      return parse(dataset.value);
    } catch (error) {
      addIssue({ message: messageOf(error) });
      return NEVER;
    }
  });
  return v.pipe(text, check, v.string());
}

/** Text that `compile` does not throw on. */
export function compiling(compile: (value: string) => unknown): Schema<string> {
  return parsed((value) => {
    compile(value);
    return value;
  });
}

export function url(schemes: readonly string[] = ['http', 'https']): Schema<string> {
  return parsed((value) => {
    const address = value.trim();
    const fits = schemes.some((scheme) => address.toLowerCase().startsWith(`${scheme}://`));
    if (fits && URL.canParse(address)) return address;
    if (fits && address.includes('@')) throw new Error('must be a valid URL, with any password percent-encoded');
    throw new Error(`must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`);
  });
}

export const locale = parsed((value) => {
  try {
    const tag = new Intl.Locale(value);
    // "german" is well-formed, but no language has a code that long.
    if (tag.language.length <= 3) return tag.toString();
  } catch {
    // Reported below, in the same words.
  }
  throw new Error('must be a language tag such as "de" or "en-GB"');
});

export const timeZone = parsed((value) => {
  try {
    const known = new Intl.DateTimeFormat('en', { timeZone: value }).resolvedOptions().timeZone;
    // Mend the case only: Intl would also turn Asia/Kolkata into its former name.
    return known.toLowerCase() === value.toLowerCase() ? known : value;
  } catch {
    const guess = nearest(value, Intl.supportedValuesOf('timeZone'));
    const advice = guess ? `Did you mean "${guess}"?` : 'Use a name such as "Europe/Berlin" or "UTC".';
    throw new Error(`Unknown time zone ${JSON.stringify(value)}. ${advice}`);
  }
});

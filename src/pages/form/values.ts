// The value of each kind of field.
import path from 'node:path';
import { inspect, isDeepStrictEqual, types } from 'node:util';
import { CommandError } from '../../browser/steps/errors.js';
import { notYet } from '../../browser/waiting/after.js';
import type { FieldOption, FieldState } from '../../injected/protocol.js';
import { addSecret } from '../../log/secrets.js';
import { cutList } from '../../support/cut-list.js';
import { type Assignment, isPlainObject, keyOf } from './keys.js';

const TIME = '\\d\\d:\\d\\d(:\\d\\d(\\.\\d{1,3})?)?';
const FORMATS: Record<string, [pattern: string, example: string]> = {
  date: ['\\d{4,}-\\d\\d-\\d\\d', '2027-03-04'],
  time: [TIME, '13:45'],
  'datetime-local': [`\\d{4,}-\\d\\d-\\d\\dT${TIME}`, '2027-03-04T13:45'],
  month: ['\\d{4,}-\\d\\d', '2027-03'],
  week: ['\\d{4,}-W\\d\\d', '2027-W09'],
  color: ['#[\\da-fA-F]{6}', '#3366cc'],
};

export function hasOptions({ kind }: FieldState): boolean {
  return ['select', 'listbox', 'radios', 'checkboxes'].includes(kind);
}

/** The <select> behind a widget may hold only what is chosen. */
export function listsItsOptions(field: FieldState): boolean {
  return (
    hasOptions(field) && field.options.some(({ isChosen, value }) => !field.hasPopup || (!isChosen && value !== ''))
  );
}

/** The words in which `fill` was given a field's value. */
export interface Spelling {
  byValue: boolean;
  asList: boolean;
}

/** The values of a combobox, which may show several as one text with commas. `known` values may have commas too. */
export function labelsIn({ value, options, hasTags }: FieldState, known: unknown[] = []): string[] {
  if (value === '') return [];
  const labels = options.map(({ label }) => label);
  if (labels.length !== 1 || known.includes(labels[0]) || hasTags) return labels;
  return labels[0]!.split(', ').reduceRight<string[]>((later, piece) => {
    const pair = `${piece}, ${later[0]}`;
    return known.includes(pair) ? [pair, ...later.slice(1)] : [piece, ...later];
  }, []);
}

/** Options by their labels, or else by their values. */
export function valueOf(field: FieldState, { byValue = false, asList = false }: Partial<Spelling> = {}): unknown {
  if (field.kind === 'combobox' && (field.isMultiple || asList)) return labelsIn(field);
  if (!hasOptions(field) && field.kind !== 'file') return field.value;
  const chosen = field.options.filter(
    ({ isChosen, value }) => isChosen && (byValue || value !== '' || field.kind !== 'select'),
  );
  const list =
    field.kind === 'file' ? (field.value as string[]) : chosen.map(({ label, value }) => (byValue ? value : label));
  return field.isMultiple ? list : (list[0] ?? null);
}

/** By label, or else by value. `null` is a select's option without a value. */
export function optionFor({ options }: FieldState, choice: unknown): FieldOption | undefined {
  const text = typeof choice === 'string' ? choice.replace(/\s+/g, ' ').trim() : undefined;
  return options.find(({ label }) => label === text) ?? options.find(({ value }) => value === (choice ?? ''));
}

export function checkOptions(field: FieldState, value: unknown): void {
  const missing = choicesIn(value).find((choice) => typeof choice === 'string' && !optionFor(field, choice));
  if (missing === undefined) return;
  const labels = field.options.map(({ label }) => show(label));
  notYet(
    `"${keyOf(field.path)}" has no option ${show(missing)}`,
    `its options: ${cutList(labels, 30).join(', ') || 'none'}`,
  );
}

export function choicesIn(value: unknown): unknown[] {
  return value === null ? [] : [value].flat();
}

/** `isPattern` lets a regular expression stand for a text. */
export function checkKind({ path, field, value }: Assignment, isPattern = false): void {
  if (field.isSecret && (typeof value === 'string' || typeof value === 'number')) addSecret(String(value));
  const wanted = wantedKind(field, value, (each) => typeof each === 'string' || (isPattern && types.isRegExp(each)));
  if (wanted)
    throw new CommandError([`"${keyOf(path)}" takes ${wanted}, not ${field.isSecret ? typeof value : show(value)}`]);
}

function wantedKind(field: FieldState, value: unknown, isText: (value: unknown) => boolean): string | undefined {
  const unless = (holds: boolean, wanted: string) => (holds ? undefined : wanted);
  const { kind, type, isMultiple } = field;
  if (kind === 'checkbox') return unless(typeof value === 'boolean', 'true or false');
  if (kind === 'number') return unless(value === null || Number.isFinite(value), 'a number, or null');
  if (kind === 'range' || kind === 'stepper')
    return unless(Number.isFinite(value) || value === field.value, 'a number');
  if (kind === 'combobox') {
    const isList = Array.isArray(value) && value.every((each) => typeof each === 'string');
    return unless(isList || value === null || isText(value), 'the text of an option, or a list of them');
  }
  if (hasOptions(field) || kind === 'file') {
    const noun = kind === 'file' ? 'path' : 'option';
    if (isMultiple)
      return unless(
        Array.isArray(value) && value.every((each) => typeof each === 'string'),
        `a list of ${noun}s, as text`,
      );
    return unless(value === null || isText(value), `one ${noun}, as text, or null`);
  }
  const [pattern, example] = FORMATS[type] ?? [];
  const isWellFormed =
    !pattern ||
    typeof value !== 'string' ||
    (value === '' && type !== 'color') ||
    (new RegExp(`^${pattern}$`).test(value) && isRealDate(value));
  return unless(isText(value) && isWellFormed, example ? `text such as "${example}"` : 'text');
}

function isRealDate(text: string): boolean {
  const date = /^\d{4}-\d\d-\d\d/.exec(text)?.[0];
  return !date || new Date(date).toJSON()?.startsWith(date) === true;
}

/** Whether the field holds the value now. The order of choices does not count. */
export function holds(field: FieldState, wanted: unknown): boolean {
  if (field.kind === 'combobox') return comboboxHolds(field, wanted);
  const found = valueOf(field);
  if (types.isRegExp(wanted)) return typeof found === 'string' && found.search(wanted) >= 0;
  if (field.kind === 'file')
    return isDeepStrictEqual(
      choicesIn(wanted)
        .map((file) => path.basename(file as string))
        .sort(),
      choicesIn(found).toSorted(),
    );
  if (!hasOptions(field)) return field.type === 'color' ? found === (wanted as string).toLowerCase() : found === wanted;
  if (wanted === null) return found === null;
  const options = choicesIn(wanted).map((choice) => optionFor(field, choice));
  return options.every(Boolean) && field.options.every((option) => option.isChosen === options.includes(option));
}

function comboboxHolds(field: FieldState, wanted: unknown): boolean {
  const text = field.value as string;
  if (types.isRegExp(wanted)) return text.search(wanted) >= 0;
  if (Array.isArray(wanted)) return isDeepStrictEqual(labelsIn(field, wanted).toSorted(), wanted.toSorted());
  if (wanted === '' || wanted === null) return text === '';
  return wanted === text || (field.options.length === 1 && optionFor(field, wanted) !== undefined);
}

/** For values that no field vouches for. An object may have more keys than are wanted. */
export function isLike(found: unknown, wanted: unknown): boolean {
  if (types.isRegExp(wanted)) return typeof found === 'string' && found.search(wanted) >= 0;
  if (isPlainObject(wanted) && isPlainObject(found))
    return Object.entries(wanted).every(([key, each]) => Object.hasOwn(found, key) && isLike(found[key], each));
  return isDeepStrictEqual(found, wanted);
}

export function show(value: unknown): string {
  return typeof value === 'string' ? JSON.stringify(value) : inspect(value, { breakLength: Infinity });
}

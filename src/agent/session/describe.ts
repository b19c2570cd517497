// Elements, fields and page classes in few words.
import type { PageIndex } from '../../authoring/page-index/page-index.js';
import type { Reading } from '../../injected/screen/format.js';
import type { Field } from '../../pages/fields.js';
import { plural } from '../../report/text.js';
import { cutList } from '../../support/cut-list.js';
import { quoted } from '../answer-text.js';
import { isInList, pathOf, type Screen } from './screen.js';

const MOST_COLUMNS = 8;
const MOST_FORM_FIELDS = 15;
const MOST_FIELD_LINES = 30;
const MOST_NAMES = 25;
const LONGEST_CELL = 30;

export interface ReadingOptions {
  /** Its name is left out if this code has it already. */
  code?: string;
  /** A table shows all the rows that were read, and a text more of itself. */
  isInFull?: boolean;
}

export function describeReading(reading: Reading, { code = '', isInFull = false }: ReadingOptions = {}): string {
  const { count, shownCount, role, text, value, states = [], samples, table, form } = reading;
  const longest = isInFull ? 1000 : undefined;
  const cells = (row: string[]) =>
    cutList(
      row.map((cell) => quoted(cell, LONGEST_CELL)),
      MOST_COLUMNS,
    ).join(' ');
  if (shownCount === 0) return count === 0 ? 'absent' : 'hidden';
  if (samples) {
    const texts = samples.filter(Boolean).map((each) => quoted(each, isInFull ? 200 : 40));
    const more = texts.length > 0 && shownCount > samples.length ? ['…'] : [];
    return [`${shownCount} shown`, ...texts, ...more].join(' ');
  }
  if (table) {
    const rows = table.firstRows.slice(0, isInFull ? undefined : 1).map((row, at) => `row ${at + 1}: ${cells(row)}`);
    return [`table of ${plural(table.rowCount, 'row')}`, `columns ${cells(table.headers)}`, ...rows].join('; ');
  }
  if (form) {
    const shown = (each: unknown) => (typeof each === 'string' ? quoted(each, 40) : quoted(String(each)).slice(1, -1));
    const values = form.map(
      ([name, each]) => `${quoted(name, 40)}: ${Array.isArray(each) ? `[${cells(each)}]` : shown(each)}`,
    );
    return `form { ${cutList(values, isInFull ? Infinity : MOST_FORM_FIELDS).join(', ')} }`;
  }
  const isNamed = text && !code.includes(text) && text !== value;
  const words = [
    !code.includes(`role=${role}`) && role,
    isNamed && quoted(text, longest),
    value !== undefined && `= ${quoted(value, longest)}`,
  ];
  return [words.filter(Boolean).join(' '), ...states].filter(Boolean).join(', ') || (code ? '' : 'no text');
}

export function elementLine(code: string, reading: Reading | undefined): string {
  const words = reading && describeReading(reading, { code });
  return words ? `${code}${words.startsWith('=') ? '' : ':'} ${words}` : code;
}

export function describePlace({ page, others, unready, index, address, title }: Screen): string {
  const place = `${quoted(address, 200)}${title && `, titled ${quoted(title)}`}`;
  const [near] = unready;
  const why = near ? ` ${near.of.name} has this path, but its ready is not shown.` : '';
  if (!page) return `No page class fits ${place}.${why} To write one: writePage('pages/NAME.page.ts')`;
  const also = others.length > 0 ? ` Also fit: ${others.map(({ of }) => of.name).join(', ')}.` : '';
  return `page is ${page.of.name} (${index.placeOf(page.of)}) at ${place}.${also}`;
}

/** A line for each that is shown. If those are too many, components only name what they have. */
export function describeFields(readings: Map<Field, Reading>, index: PageIndex): string[] {
  const all = [...readings.keys()].filter((field) => !isInList(field));
  const isShown = (field: Field) => readings.get(field)!.shownCount > 0;
  const isTop = ({ parent }: Field) => !parent || !readings.has(parent);
  const isCrowded = all.filter(isShown).length > MOST_FIELD_LINES;
  const listed = all.filter((field) => isTop(field) || (!isCrowded && isShown(field.parent!)));
  const lineOf = (field: Field) => {
    const reading = readings.get(field)!;
    const parts = [...readings.keys()].filter(({ parent }) => parent === field);
    const className = field.kind === 'locator' ? undefined : index.classOf(field.value)?.name;
    const isWhole = parts.length > 0 && field.kind === 'component' && !reading.form && !reading.table;
    const named = field.kind === 'list' || isCrowded ? parts.map(({ names }) => names.at(-1)!) : [];
    const members = cutList([...named, ...(className ? methodsOf(field.value, index) : [])], MOST_NAMES);
    const kind = field.kind === 'list' ? `list of ${className ?? 'components'}` : className;
    const has = members.length > 0 && `${field.kind === 'list' ? 'each has' : 'has'} ${members.join(', ')}`;
    return `  ${pathOf(field)}: ${[kind, !isWhole && describeReading(reading), has].filter(Boolean).join('; ')}`;
  };
  const unseen = listed.filter((field) => !isShown(field)).map(pathOf);
  const shown = listed.filter(isShown);
  const rest = shown.slice(2 * MOST_FIELD_LINES).map(pathOf);
  return [
    ...shown.slice(0, 2 * MOST_FIELD_LINES).map(lineOf),
    ...(rest.length > 0 ? [`  Also shown (look at one by its name): ${rest.join(', ')}`] : []),
    ...(unseen.length > 0 ? [`  Not shown: ${unseen.join(', ')}`] : []),
  ];
}

/** The public ones of its class and that one's bases, with their parameters as written. */
export function methodsOf(value: object, index: PageIndex): string[] {
  const members = index.lineageOf(value).flatMap(({ source }) => source.members);
  const methods = members.filter(
    (member) =>
      member.kind === 'method' &&
      member.isPublic &&
      !member.isStatic &&
      member.name in value &&
      members.find(({ name }) => name === member.name) === member,
  );
  return methods.map(({ name, parameters }) => `${name}(${parameters.join(', ').replace(/\s+/g, ' ')})`);
}

/** The page class on screen, its fields and its methods. */
export function describePage(screen: Screen): string[] {
  const { page, index, readings } = screen;
  const methods = page ? methodsOf(page.value, index) : [];
  return [
    describePlace(screen),
    ...describeFields(readings, index),
    ...(methods.length > 0 ? [`Methods: ${methods.join(', ')}`] : []),
  ];
}

/** Dialogs and alerts inside the page. With `before`, only what is new. */
export function describeNotices(now: Screen, before?: Screen): string[] {
  const textsOf = ({ samples, text }: Reading) => (samples ?? [text ?? '']).filter(Boolean);
  const fresh = (kind: 'dialogs' | 'alerts') => {
    const known = [...(before ? textsOf(before[kind]) : []), ...[...now.readings.values()].flatMap(textsOf)];
    return textsOf(now[kind]).filter((text) => !known.includes(text));
  };
  const hasClosed = before !== undefined && now.dialogs.shownCount < before.dialogs.shownCount;
  const hasOpened = now.dialogs.shownCount > (before?.dialogs.shownCount ?? 0);
  const [dialog = ''] = fresh('dialogs');
  return [
    ...(hasOpened ? [`A dialog is open${dialog && `: ${quoted(dialog, 150)}`}`] : []),
    ...(hasClosed ? ['A dialog has closed.'] : []),
    ...fresh('alerts').map((text) => `Alert: ${quoted(text, 150)}`),
  ];
}

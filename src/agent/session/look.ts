// The answer to `look`: the page class first, and then what none of its fields covers.
import { evaluateLine } from '../../authoring/evaluator.js';
import { findingCode } from '../../authoring/source/field-code.js';
import { asExisting, type PlacedMember, surveyScreen } from '../../authoring/write/survey.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Target } from '../../browser/context/target.js';
import { callScreen, frameOf } from '../../browser/waiting/call-screen.js';
import type { Field } from '../../pages/fields.js';
import { Table } from '../../pages/table.js';
import { plural } from '../../report/text.js';
import { quote } from '../../selenese/convert/code.js';
import { cutList } from '../../support/cut-list.js';
import { findCalls } from '../../support/suggestion.js';
import { describeFields, describeNotices, describePage, describeReading, elementLine } from './describe.js';
import { onlyLocates } from './line-syntax.js';
import { pathOf, read, type Screen } from './screen.js';

// Beside a page class, fewer will do.
const MOST_CONTROLS = { withClass: 12, otherwise: 25 };
const MOST_ITEM_PARTS = 5;

interface Part {
  target: Target;
  /** What a line calls it. */
  code: string;
  field?: Field;
}

export async function lookAtPage(screen: Screen): Promise<string[]> {
  // From now on, none of these is new.
  await newControls(screen);
  return [...describePage(screen), ...describeNotices(screen), ...(await uncovered(screen))];
}

/** `text` is a locator, the name of a field, or a locator's code from an earlier answer. Throws if nothing is there. */
export async function lookAtPart(screen: Screen, text: string): Promise<string[]> {
  const part = await partOf(screen, text.trim());
  const { target, code } = part;
  const [reading] = await read([target]);
  if (reading!.count === 0) {
    // A reading does not tell an invalid locator from one without a match.
    const [count] = await callScreen(target.userContext, await frameOf(target), 'count', [target.query]);
    throw new Error(typeof count === 'string' ? count : `Nothing matches ${code}. To search by words, use find.`);
  }
  if (reading!.role === 'frame') return lookAtPart(screen, `browser.frame(${code}).find('body')`);

  const others = [...screen.readings.keys()].filter((field) => field !== part.field);
  const readings = await read(
    others.map((field) => field.target),
    target,
  );
  const isOwn = ({ parent }: Field): boolean => parent !== undefined && (parent === part.field || isOwn(parent));
  const inside = others.flatMap((field, at) =>
    readings[at]!.count > 0 || isOwn(field) ? [[field, readings[at]!] as const] : [],
  );
  const fields = describeFields(new Map(inside), screen.index);
  const rows = reading!.table && reading!.table.rowCount > reading!.table.firstRows.length;
  return [
    `${code}: ${describeReading(reading!, { isInFull: true })}`,
    ...(rows ? [`For all rows: await ${part.field?.value instanceof Table ? code : `new Table(${code})`}.rows()`] : []),
    ...(fields.length > 0 ? ['Fields of page in it:', ...fields] : []),
    ...(reading!.table ? [] : await uncovered(screen, part)),
  ];
}

async function partOf({ browser, readings }: Screen, text: string): Promise<Part> {
  const field = [...readings.keys()].find((each) => pathOf(each) === text.replace(/^page\./, ''));
  if (field) return { target: field.target, code: `page.${pathOf(field)}`, field };
  if (!/^(page|browser)\.\w/.test(text))
    return { target: targetOf(browser.find(text))!, code: `browser.find(${quote(text)})` };
  const target = onlyLocates(text) ? targetOf(await evaluateLine(text)) : undefined;
  if (!target?.query.length) throw new Error(`${text} is no field or locator. To run code, use do.`);
  return { target, code: text };
}

async function uncovered({ browser, index, page, readings }: Screen, part?: Part): Promise<string[]> {
  const most = page && !part ? MOST_CONTROLS.withClass : MOST_CONTROLS.otherwise;
  const fields = coveringFields(readings, part?.field);
  const { members, leftOut } = await surveyScreen(browser, index, { root: part?.target, fields, components: [], most });
  const isMany = part !== undefined && members.some(({ reading }) => !reading);
  const self = part ? `${part.code}${isMany ? '.nth(i)' : ''}` : 'browser';
  // Single controls are bounded already, but lists and tables are not.
  const lines = members.slice(0, 2 * most).map((member) => `  ${lineOf(member, self)}`);
  const more = leftOut + members.length - lines.length;
  if (lines.length === 0) return [];
  return [
    page ? 'No field covers:' : 'On the page:',
    ...lines,
    ...(more > 0 ? [`  … ${more} more: look at a part with its locator, or use find.`] : []),
  ];
}

/** The uncovered controls of the top document that have come up since the last call, as when a menu has opened. */
export async function newControls({ browser, readings }: Screen): Promise<string[]> {
  const { userContext, tab } = targetOf(browser)!;
  const existing = coveringFields(readings).filter(({ target }) => target.frames.length === 0);
  const { controls, total } = await callScreen(userContext, tab.mainFrame, 'appeared', existing.map(asExisting));
  const lines = controls.map(
    ({ suggestion, reading }) => `  ${elementLine(findingCode([], suggestion, quote, 'browser'), reading)}`,
  );
  if (total === 0) return [];
  return [
    'Now shown, with no field:',
    ...lines,
    ...(total > lines.length ? [`  … ${total - lines.length} more: use look.`] : []),
  ];
}

/** A component covers no more than its fields do, since a line cannot reach the rest of it. */
function coveringFields(readings: Screen['readings'], looked?: Field): Field[] {
  const holders = new Set([...readings.keys()].map(({ parent }) => parent));
  return [...readings.keys()].filter(
    (field) => field.kind === 'locator' || (field !== looked && (field.kind === 'list' || !holders.has(field))),
  );
}

function lineOf(member: PlacedMember, self: string): string {
  const code = findingCode(member.frames, member.suggestion, quote, self);
  if (member.kind !== 'new') return elementLine(code, member.reading);
  if (!member.isList) return `${code}: ${plural(member.members.length, 'control')} (look at it)`;
  const parts = member.members.map(({ suggestion }) => findCalls(suggestion, quote));
  return `${elementLine(code, member.reading)}; each has ${cutList(parts, MOST_ITEM_PARTS).join(', ')}`;
}

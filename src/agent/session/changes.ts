// How a screen differs from the one of the last answer.
import type { Reading } from '../../injected/screen/format.js';
import type { Field } from '../../pages/fields.js';
import { cutList } from '../../support/cut-list.js';
import { quoted } from '../answer-text.js';
import { describeFields, describeNotices, describePage, describePlace } from './describe.js';
import { isInList, pathOf, type Screen } from './screen.js';

const MOST_GONE = 15;

export function describeChanges(before: Screen | undefined, now: Screen): string[] {
  const notices = describeNotices(now, before);
  if (!before || before.page?.of.name !== now.page?.of.name) return [...describePage(now), ...notices];
  const hasMoved = before.address !== now.address;
  if (!now.page) return [...(hasMoved ? [describePlace(now)] : []), ...notices];

  const earlier = new Map([...before.readings].map(([field, reading]) => [pathOf(field), reading]));
  const holders = new Set([...now.readings.keys()].map(({ parent }) => parent));
  const hasChanged = (field: Field) => {
    const [was, is] = [earlier.get(pathOf(field)), now.readings.get(field)!];
    if (!was?.shownCount || !is.shownCount) return (was?.shownCount ?? 0) !== is.shownCount;
    // A component's own fields say what has changed in it.
    const isHolder = field.kind === 'component' && holders.has(field) && !is.form && !is.table;
    return !isHolder && JSON.stringify(was) !== JSON.stringify(is);
  };
  const changed = [...now.readings].filter(([field]) => !isInList(field) && hasChanged(field));
  const gone = changed.filter(([, { shownCount }]) => shownCount === 0).map(([field]) => field);
  const goneNames = gone.filter(({ parent }) => !gone.includes(parent!)).map(pathOf);
  const still = changed.filter(([, { shownCount }]) => shownCount > 0);
  const shown = describeFields(
    new Map(still.map(([field, reading]) => [field, withChangedValues(reading, earlier.get(pathOf(field)))])),
    now.index,
  );
  return [
    ...(hasMoved ? [`page is still ${now.page.of.name}, now at ${quoted(now.address, 200)}.`] : []),
    ...(shown.length > 0 ? ['Changed:', ...shown] : []),
    ...(gone.length > 0 ? [`No longer shown: ${cutList(goneNames, MOST_GONE).join(', ')}`] : []),
    ...notices,
  ];
}

function withChangedValues(now: Reading, before: Reading | undefined): Reading {
  const known = new Set(before?.form?.map((entry) => JSON.stringify(entry)));
  const form = now.form?.filter((entry) => !known.has(JSON.stringify(entry)));
  return form?.length ? { ...now, form } : now;
}

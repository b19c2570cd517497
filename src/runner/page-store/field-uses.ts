// Which field of a page object a step has used, and what for.
import type { Target } from '../../browser/context/target.js';
import type { Purpose } from '../../injected/screen/format.js';
import { type Field, fieldsOf } from '../../pages/fields.js';
import { isAction } from '../../report/changes/step-kinds.js';
import type { Located, Use } from '../../report/page-store/format.js';
import { searchesOf } from '../../support/query-steps.js';

const fieldsByPage = new WeakMap<object, Field[]>();

export function fieldsOfPage(page: object): Field[] {
  if (!fieldsByPage.has(page)) fieldsByPage.set(page, fieldsOf(page));
  return fieldsByPage.get(page)!;
}

/** The steps that search, through all frames. */
export function searchKeys({ frames, query }: Located): string[] {
  return [...frames.flatMap((frame) => [...searchesOf(frame), 'frame']), ...searchesOf(query)].map((step) =>
    JSON.stringify(step),
  );
}

export function fieldsUsedBy(target: Target): Pick<Use, 'field' | 'within' | 'owned'> {
  const steps = searchKeys(target);
  const leading = (target.page ? fieldsOfPage(target.page) : []).filter((field) =>
    searchKeys(field.target).every((step, at) => step === steps[at]),
  );
  // Two fields may differ only in a filter.
  const filtersOf = ({ query }: Located) =>
    query.filter((step) => 'filter' in step).map((step) => JSON.stringify(step));
  const fitting = leading.filter((field) =>
    filtersOf(field.target).every((filter) => filtersOf(target).includes(filter)),
  );
  const whole = fitting.filter((field) => searchKeys(field.target).length === steps.length);
  const own =
    whole.find((field) => field.target === target) ??
    whole.sort((a, b) => b.target.query.length - a.target.query.length)[0];
  return {
    field: own?.names.join('.'),
    within: fitting.filter((field) => field !== own).map(({ names }) => names.join('.')),
    owned: fitting.map(ownedName),
  };
}

export function ownedName({ owner, names }: Field): string {
  return `${owner.constructor.name}.${names.at(-1)}`;
}

export function purposeOf(title: string): Purpose {
  if (/^(count|list|read the texts of) |^expect .* (not to |to (have|contain) (count|texts)|to be present)/.test(title))
    return 'counts';
  return isAction({ title }) ? 'acts' : 'reads';
}

import { redact } from '../log/secrets.js';
import { SetupError } from '../support/errors.js';
import { AXES } from './schema/file.js';
import { withoutCredentials } from './sensitive.js';
import { type Tree, field, fieldsOf, itemsOf, merge, objectTree, textOf, withFields, without } from './tree.js';
import type { Variables } from './variables.js';

export const MOST_VARIANTS = 256;

/** One value from each axis. */
export type Choice = ReadonlyMap<string, Tree>;

/** Every combination of the `variants` of these settings; the last axis changes fastest. */
export function combinations(settings: Tree, soFar: number): Choice[] {
  const variants = field(settings, 'variants');
  const axes = [...fieldsOf(variants)].map(([axis, values]) => ({ axis, values: distinct(itemsOf(values)) }));
  const total = soFar + axes.reduce((product, { values }) => product * values.length, 1);
  if (total > MOST_VARIANTS) {
    const { at } = variants ?? settings;
    throw new SetupError(`${at}: This makes ${total} variants, and a run may have ${MOST_VARIANTS} at most.`);
  }
  return axes.reduce<Choice[]>(
    (choices, { axis, values }) => choices.flatMap((choice) => values.map((value) => new Map(choice).set(axis, value))),
    [new Map()],
  );
}

/** The settings with each chosen value in its setting or macro, or in both when they share a name. */
export function applyChoice(settings: Tree, choice: Choice): Tree {
  let result = without(settings, 'variants');
  for (const [axis, value] of choice) {
    const isSetting = AXES.includes(axis);
    if (isSetting) result = withFields(result, { [axis]: value });
    if (isSetting && !field(field(settings, 'let'), axis)) continue;
    result = merge(result, objectTree(value.at, { let: objectTree(value.at, { [axis]: value }) }));
  }
  return result;
}

export function describeChoice(jobPath: string[], choice: Choice, variables: Variables): string {
  const job = jobPath.length > 0 ? [`job=${jobPath.join('/')}`] : [];
  const values = [...choice].map(([axis, value]) => {
    const text = withoutCredentials(variables.text(value));
    return `${axis}=${axis === 'grid' && text === '' ? '(local)' : text}`;
  });
  return [...job, ...values].join(', ');
}

/** Hides secrets in labels, and numbers those that then look alike. */
export function publicLabels(labels: string[]): string[] {
  if (labels.length === 1) return [''];
  const taken = new Set<string>();
  for (const label of labels.map(redact)) {
    let unique = label;
    for (let count = 2; taken.has(unique); count++) unique = `${label} #${count}`;
    taken.add(unique);
  }
  return [...taken];
}

function distinct(values: Tree[]): Tree[] {
  return [...new Map(values.map((value) => [textOf(value), value])).values()];
}

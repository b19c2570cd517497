// Whether the page has kept what was entered.
import { notYet } from '../../browser/waiting/after.js';
import type { WaitOptions } from '../../browser/waiting/wait.js';
import type { FieldState } from '../../injected/protocol.js';
import { pause } from '../../support/real-time.js';
import type { FieldHandle } from './field-handle.js';
import { keyOf } from './keys.js';
import type { FormModel } from './model.js';
import { show, valueOf } from './values.js';

// Widgets undo a value in a timer or a later render. Nothing announces that, so the form is given a moment.
const UNDO_MS = 100;

export interface Entered {
  field: FieldState;
  value: unknown;
  isChanged: boolean;
  isTaken: (now: FieldState) => boolean;
}

/** Gives the field as it is then. */
export function confirm({ model, options }: FieldHandle, entered: Entered): Promise<FieldState> {
  return model.look(
    ({ fields }) =>
      check(entered, fields, 'the page has refused or changed it; if that is meant, use fill() of a locator'),
    options,
    () => entered.field,
  );
}

/** At the end, since one field may undo another. */
export async function confirmAll(model: FormModel, all: Entered[], options?: WaitOptions): Promise<void> {
  if (!all.some(({ isChanged }) => isChanged)) return;
  await pause(UNDO_MS);
  const latest = new Map(all.map((entered) => [keyOf(entered.field.path), entered]));
  const cause = 'the page took it at first; if a later field undoes it, give that field first';
  await model.look(
    ({ fields }) => latest.forEach((entered) => check(entered, fields, cause)),
    options,
    () => undefined,
  );
}

/** A field or form that has gone has done its work, as a step of a wizard does. */
function check({ field, value, isTaken }: Entered, fields: FieldState[], cause: string): FieldState {
  const now = fields.find(({ path }) => keyOf(path) === keyOf(field.path));
  if (!now?.isShown || isTaken(now)) return now ?? field;
  const found = show(valueOf(now, { asList: Array.isArray(value) }));
  const values = now.isSecret
    ? 'holds another text than it was given'
    : `should now be ${show(value)}, and is ${found}`;
  return notYet(`"${keyOf(field.path)}" ${values}`, cause);
}

// Puts a value into one field, with the input that a person would give.
import type { FieldState } from '../../injected/protocol.js';
import { chooseInPopup } from './combobox.js';
import type { FieldHandle } from './field-handle.js';
import { isReformatted } from './reformatted.js';
import { confirm, type Entered } from './stay.js';
import { step } from './stepper.js';
import { checkOptions, choicesIn, holds, optionFor } from './values.js';

export async function enter(handle: FieldHandle, value: unknown): Promise<Entered> {
  // An earlier field may decide which options this one has. A widget may load them only when it is searched.
  const field = await handle.look((now) =>
    (now.kind === 'select' && !now.hasPopup) || now.kind === 'listbox' ? checkOptions(now, value) : undefined,
  );
  const entered: Entered = {
    field,
    value,
    isChanged: true,
    isTaken: (now) => holds(now, value) || isReformatted(now, value),
  };
  // A file of the same name may be another file, unless the name is all that was given, as `read` gives it.
  const isNewFile = field.kind === 'file' && choicesIn(value).some((file) => /[\\/]/.test(file as string));
  if (holds(field, value) && !isNewFile) return { ...entered, isChanged: false };
  if (field.hasPopup) entered.isTaken = await chooseInPopup(handle, field, value);
  else await give(handle, field, value);
  // Pages commonly take the files out of the field, and keep them themselves.
  if (field.kind === 'file') return { ...entered, isTaken: () => true };
  await handle.leave(field);
  return { ...entered, field: await confirm(handle, entered) };
}

async function give(handle: FieldHandle, field: FieldState, value: unknown): Promise<void> {
  switch (field.kind) {
    case 'text':
      if (field.isFaded) await handle.ask('focus');
      return handle.part().fill(value as string);
    case 'number':
    case 'range':
      return handle.part().fill(value === null ? '' : `${value as number}`);
    case 'checkbox':
      return handle.part('face').click();
    case 'file':
      return choicesIn(value).length > 0 ? handle.part().upload(value as string) : handle.part().evaluate(clear);
    case 'select': {
      const options = (field.isMultiple ? (value as unknown[]) : [value]).map((choice) => optionFor(field, choice));
      if (options[0] === undefined && value === null) throw handle.cannotBeEmptied();
      return handle.part().select(options.map((option) => ({ index: field.options.indexOf(option!) })));
    }
    case 'stepper':
      return step(handle, field, value as number);
    default:
      return choose(handle, field, value);
  }
}

async function choose(handle: FieldHandle, field: FieldState, value: unknown): Promise<void> {
  const wanted = choicesIn(value).map((choice) => field.options.indexOf(optionFor(field, choice)!));
  if (!field.isMultiple) {
    if (wanted.length > 0) return handle.part({ option: wanted[0]! }).click();
    if (field.type !== 'radio') throw handle.cannotBeEmptied();
    return handle
      .part()
      .nth(field.options.findIndex(({ isChosen }) => isChosen))
      .evaluate(clear);
  }
  // In some lists a plain click drops the other choices, and then a second round with Control mends that.
  for (const modifiers of field.kind === 'listbox' ? [[], ['ControlOrMeta' as const]] : [[]]) {
    for (let option = 0; option < field.options.length; option++) {
      const was = field.options[option]!.isChosen;
      if (was === wanted.includes(option)) continue;
      await handle.part({ option }).click({ modifiers });
      field = await handle.look();
    }
  }
}

/** Runs in the page. No input of a person's empties a file field or a set of radio buttons. */
function clear(element: HTMLElement): void {
  const input = element as HTMLInputElement;
  if (input.type === 'file') input.value = '';
  else input.checked = false;
  for (const type of ['input', 'change']) input.dispatchEvent(new Event(type, { bubbles: true }));
}

// Choosing in a list that the page draws: a combobox, or the widget that stands for a hidden <select>.
import { notYet } from '../../browser/waiting/after.js';
import type { FieldState, FoundOption, PopupState } from '../../injected/protocol.js';
import type { FieldHandle } from './field-handle.js';
import { erase, pick } from './popup.js';
import { chooseSeveral } from './several.js';
import { choicesIn, holds, optionFor } from './values.js';

/** Gives the test of whether the field has taken the value. */
export async function chooseInPopup(
  handle: FieldHandle,
  field: FieldState,
  value: unknown,
): Promise<(now: FieldState) => boolean> {
  await handle.look((now) => now.isEnabled || notYet(`"${handle.key}" is disabled`));
  const labels = choicesIn(value)
    .filter((choice) => choice !== '')
    .map((choice) => (field.kind === 'select' && optionFor(field, choice)?.label) || (choice as string));
  if (Array.isArray(value) || field.isMultiple) {
    const summary = await chooseSeveral(handle, field, labels);
    return (now) => holds(now, value) || now.value === summary;
  }
  if (labels.length > 0) {
    const option = await pick(handle, labels[0]!);
    return (now) => holds(now, value) || standsFor(now, labels[0]!, option);
  }
  await empty(handle, field);
  return (now) => holds(now, value);
}

/** A combobox may show an option in short or at length, such as "Paris" for "Paris, France". */
function standsFor({ kind, value, twinValues }: FieldState, label: string, option: FoundOption): boolean {
  if (kind !== 'combobox' || typeof value !== 'string' || value === '' || option.others.includes(value)) return false;
  return label.includes(value) || value.includes(label) || [value, ...twinValues].includes(option.value);
}

async function empty(handle: FieldHandle, field: FieldState): Promise<void> {
  const { isTextBox, hasClearer, search } = await handle.ask<PopupState>('popup');
  if (isTextBox) return handle.part().fill('');
  if (hasClearer && !search) {
    if (search !== undefined) await handle.ask('focusSearch');
    await handle.part('face').hover();
    return handle.part('clearer').click();
  }
  if (search !== undefined) return erase(handle);
  const none = field.kind === 'select' ? optionFor(field, null)?.label : undefined;
  if (!none) throw handle.cannotBeEmptied();
  await pick(handle, none);
}

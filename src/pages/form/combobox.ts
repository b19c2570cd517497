// Choosing in a list that the page draws: a combobox, or the widget that stands for a hidden <select>.
import { CommandError } from '../../browser/steps/errors.js';
import { notYet } from '../../browser/waiting/after.js';
import type { FieldState, FoundOption, PopupState } from '../../injected/protocol.js';
import type { FieldHandle } from './field-handle.js';
import { choicesIn, holds, labelsIn, optionFor, show, valueOf } from './values.js';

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
  if (Array.isArray(value) || field.isMultiple) await chooseSeveral(handle, field, labels);
  else if (labels.length === 0) await empty(handle, field);
  else {
    const option = await pick(handle, labels[0]!);
    return (now) => holds(now, value) || standsFor(now, labels[0]!, option);
  }
  return (now) => holds(now, value);
}

/** A combobox may show an option in short or at length, such as "Paris" for "Paris, France". */
function standsFor({ kind, value, twinValues }: FieldState, label: string, option: FoundOption): boolean {
  if (kind !== 'combobox' || typeof value !== 'string' || value === '' || option.others.includes(value)) return false;
  return label.includes(value) || value.includes(label) || [value, ...twinValues].includes(option.value);
}

async function pick(handle: FieldHandle, label: string): Promise<FoundOption> {
  const { isTextBox } = await handle.ask<PopupState>('popup');
  if (isTextBox) {
    await handle.part().fill(label);
    if (!(await handle.ask<PopupState>('popup')).isOpen) await handle.part().press('ArrowDown');
  } else {
    const { search, offered } = await open(handle);
    if (search !== undefined && !offered.some((option) => option.label === label)) {
      await handle.ask('focusSearch');
      await handle.type(label);
      if (!(await handle.ask<PopupState>('popup')).isOpen) await handle.press('ArrowDown');
    }
  }
  const option = await handle.ask<FoundOption>({ seek: label });
  await handle.part({ offered: label }).click();
  return option;
}

/** A widget with a text box may open only when something is typed. */
async function open(handle: FieldHandle): Promise<PopupState> {
  const before = await handle.ask<PopupState>('popup');
  if (!before.isOpen) await handle.part('face').click({ position: before.freeSpot });
  return handle.ask<PopupState>('popup', ({ isOpen, search, offered }) => {
    if (search === undefined && !isOpen && offered.length === 0) notYet(`"${handle.key}" opens no list when it is clicked`);
  });
}

async function chooseSeveral(handle: FieldHandle, field: FieldState, labels: string[]): Promise<void> {
  const chosenIn = (now: FieldState) => (now.kind === 'select' ? (valueOf(now) as string[]) : labelsIn(now, labels));
  let chosen = chosenIn(field);
  const changed = async (problem: string) => {
    const before = chosen.join('\n');
    chosen = chosenIn(await handle.look((now) => chosenIn(now).join('\n') !== before || notYet(problem)));
  };
  // What is wanted comes first: till then, the text that the widget shows may be only a prompt.
  const add = async () => {
    for (const label of labels) {
      if (chosen.includes(label)) continue;
      await pick(handle, label);
      await changed(`"${handle.key}" does not take ${show(label)}`);
    }
  };
  if (!field.hasTags && field.kind !== 'select') await add();
  for (let count = chosen.length; count > 0; count--) {
    const unwanted = chosen.find((label) => !labels.includes(label));
    if (unwanted === undefined) break;
    await remove(handle, unwanted);
    await changed(`"${handle.key}" does not let go of ${show(unwanted)}`);
  }
  await add();
  if (labels.length > 1 && chosen.length === 1 && labels.includes(chosen[0]!))
    throw new CommandError([`"${handle.key}" keeps only one option, so give it a text and not a list`]);
}

/** By its button, or in the list. Backspace takes the last value, so a wanted one may have to be chosen again. */
async function remove(handle: FieldHandle, label: string): Promise<void> {
  if ((await handle.ask<PopupState>('popup')).removable.includes(label)) return handle.part({ remover: label }).click();
  const { search, offered } = await open(handle);
  if (search !== undefined && !offered.some((option) => option.label === label && option.isChosen)) return erase(handle);
  await handle.ask({ seek: label });
  await handle.part({ offered: label }).click();
}

async function empty(handle: FieldHandle, field: FieldState): Promise<void> {
  const { isTextBox, hasClearer, search } = await handle.ask<PopupState>('popup');
  if (isTextBox) return handle.part().fill('');
  if (hasClearer) {
    await handle.part('face').hover();
    return handle.part('clearer').click();
  }
  if (search !== undefined) return erase(handle);
  const none = field.kind === 'select' ? optionFor(field, null)?.label : undefined;
  if (!none) throw handle.cannotBeEmptied();
  await pick(handle, none);
}

async function erase(handle: FieldHandle): Promise<void> {
  await handle.ask('focusSearch');
  await handle.press('Backspace');
}

// The steps of choosing in a list that the page draws.
import { notYet } from '../../browser/waiting/after.js';
import type { FoundOption, PopupState } from '../../injected/protocol.js';
import type { FieldHandle } from './field-handle.js';

// How long a text box that takes any text is given to suggest it.
const SUGGESTION_MS = 1000;

export async function pick(handle: FieldHandle, label: string): Promise<FoundOption> {
  const { isTextBox, takesAnyText } = await handle.ask<PopupState>('popup');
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
  if (takesAnyText && !(await handle.happensWithin(SUGGESTION_MS, { seek: label })))
    return { value: label, others: [] };
  const option = await handle.ask<FoundOption>({ seek: label });
  await handle.part({ offered: label }).click();
  return option;
}

/** A widget with a text box may open only when something is typed. */
export async function open(handle: FieldHandle): Promise<PopupState> {
  const before = await handle.ask<PopupState>('popup');
  if (!before.isOpen) await handle.part('face').click({ position: before.freeSpot });
  return handle.ask<PopupState>('popup', ({ isOpen, search, offered }) => {
    if (search === undefined && offered.length === 0)
      notYet(`"${handle.key}" ${isOpen ? 'offers no options' : 'opens no list when it is clicked'}`);
  });
}

export async function erase(handle: FieldHandle): Promise<void> {
  await handle.ask('focusSearch');
  await handle.press('Backspace');
}

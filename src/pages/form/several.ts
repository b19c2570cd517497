// A combobox that takes several values.
import { notYet } from '../../browser/waiting/after.js';
import type { FieldState, PopupState } from '../../injected/protocol.js';
import type { FieldHandle } from './field-handle.js';
import { erase, open, pick } from './popup.js';
import { labelsIn, show, valueOf } from './values.js';

/** Gives the text that the widget shows for these values, if only its list could tell that it has them. */
export async function chooseSeveral(handle: FieldHandle, field: FieldState, labels: string[]): Promise<unknown> {
  const isSummary = field.kind === 'combobox' && !field.hasTags && (await marksItsChoice(handle, field, labels));
  if (!isSummary) return chooseByFace(handle, field, labels);
  for (const { label, isChosen } of (await open(handle)).offered) {
    if (isChosen === labels.includes(label)) continue;
    await pick(handle, label);
    await open(handle);
    await handle.ask<PopupState>('popup', ({ offered }) => {
      if (!offered.some((option) => option.label === label && option.isChosen !== isChosen))
        notYet(`"${handle.key}" does not ${isChosen ? 'let go of' : 'take'} ${show(label)}`);
    });
  }
  await handle.ask<PopupState>('popup', ({ offered }) => {
    const wrong = offered.find(({ label, isChosen }) => isChosen !== labels.includes(label));
    if (wrong) notYet(`"${handle.key}" does not keep ${show(wrong.label)} as it was given`);
  });
  return (await handle.look()).value;
}

/** Without tags, the text may be "None" or "3 chosen". Then a list that is all there knows better. */
async function marksItsChoice(handle: FieldHandle, field: FieldState, labels: string[]): Promise<boolean> {
  if ((await handle.ask<PopupState>('popup')).search !== undefined) return false;
  const { isMultiple, isScrolling, offered } = await open(handle);
  const isOffered = (label: string) => offered.some((option) => option.label === label);
  return isMultiple && labels.every(isOffered) && (!isScrolling || labelsIn(field).every(isOffered));
}

async function chooseByFace(handle: FieldHandle, field: FieldState, labels: string[]): Promise<void> {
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
}

/** By its button, or in the list. Backspace takes the last value, so a wanted one may have to be chosen again. */
async function remove(handle: FieldHandle, label: string): Promise<void> {
  if ((await handle.ask<PopupState>('popup')).removable.includes(label)) return handle.part({ remover: label }).click();
  const { search, offered } = await open(handle);
  if (search !== undefined && !offered.some((option) => option.label === label && option.isChosen))
    return erase(handle);
  await handle.ask({ seek: label });
  await handle.part({ offered: label }).click();
}

// Puts a value into one field, with the input that a person would give.
import { focus } from '../../browser/actions/text-fields.js';
import { targetOf } from '../../browser/context/subject.js';
import { chordSteps, sendKeys } from '../../browser/input/keyboard.js';
import type { Locator } from '../../browser/locator.js';
import { CommandError } from '../../browser/steps/errors.js';
import { notYet } from '../../browser/waiting/after.js';
import { Wait } from '../../browser/waiting/wait.js';
import type { FieldPart, FieldState } from '../../injected/protocol.js';
import { keyOf } from './keys.js';
import { choicesIn, holds, optionFor, show, valueOf } from './values.js';

const MOST_KEY_PRESSES = 2000;

/** Waits until `check` accepts the field as it is then, and gives it. */
export type Look = (check?: (field: FieldState) => void) => Promise<FieldState>;

export function partOf(root: Locator, { path }: FieldState, part?: FieldPart): Locator {
  const option =
    typeof part === 'object' ? `, option ${'option' in part ? part.option + 1 : JSON.stringify(part.offered)}` : '';
  return root.part({ strategy: 'form:field', value: JSON.stringify({ path, part }) }, `field ${keyOf(path)}${option}`);
}

export async function enter(root: Locator, look: Look, value: unknown): Promise<void> {
  // An earlier field may decide which options this one has.
  const field = await look((now) =>
    now.kind === 'select' || now.kind === 'listbox' ? checkOptions(now, value) : undefined,
  );
  // A file of the same name may be another file, unless the name is all that was given, as `read` gives it.
  const isNewFile = field.kind === 'file' && choicesIn(value).some((file) => /[\\/]/.test(file as string));
  if (holds(field, value) && !isNewFile) return;
  const part = (which?: FieldPart) => partOf(root, field, which);
  const settled = () =>
    look(
      (now) =>
        holds(now, value) ||
        notYet(`"${keyOf(field.path)}" should now be ${show(value)}, and is ${show(valueOf(now))}`),
    );
  switch (field.kind) {
    case 'text':
      return part().fill(value as string);
    case 'number':
    case 'range':
      await part().fill(value === null ? '' : `${value as number}`);
      // A spin button takes what was typed when it loses the focus.
      return field.type === 'number' || field.type === 'range' ? undefined : part().press('Tab');
    case 'checkbox':
      return value ? part('face').check() : part('face').uncheck();
    case 'file':
      return choicesIn(value).length > 0 ? part().upload(value as string) : part().evaluate(clear);
    case 'select': {
      const options = (field.isMultiple ? (value as unknown[]) : [value]).map((choice) => optionFor(field, choice));
      if (options[0] === undefined && value === null) throw cannotBeEmptied(field);
      return part().select(options.map((option) => ({ index: field.options.indexOf(option!) })));
    }
    case 'combobox': {
      const takesText = field.type === 'text' || field.type === 'search' || (await part().find('input').count()) > 0;
      const isTyped = takesText && (await part('input').attribute('readonly')) === null;
      if (value === '' && !isTyped) throw cannotBeEmptied(field);
      if (isTyped) await part('input').fill(value as string);
      if (value === '') return part('input').press('Escape');
      if ((await part().attribute('aria-expanded')) !== 'true')
        await (isTyped ? part('input').press('ArrowDown') : part().click());
      return part({ offered: value as string }).click();
    }
    case 'stepper':
      await step(part(), look, field, value as number);
      break;
    default:
      await choose(part, look, field, value);
  }
  await settled();
}

export function checkOptions(field: FieldState, value: unknown): void {
  const missing = choicesIn(value).find((choice) => typeof choice === 'string' && !optionFor(field, choice));
  if (missing === undefined) return;
  notYet(
    `"${keyOf(field.path)}" has no option ${show(missing)}`,
    `its options: ${
      field.options
        .slice(0, 30)
        .map(({ label }) => show(label))
        .join(', ') || 'none'
    }`,
  );
}

async function choose(
  part: (which?: FieldPart) => Locator,
  look: Look,
  field: FieldState,
  value: unknown,
): Promise<void> {
  const wanted = choicesIn(value).map((choice) => field.options.indexOf(optionFor(field, choice)!));
  if (!field.isMultiple) {
    if (wanted.length > 0) return part({ option: wanted[0]! }).click();
    if (field.type !== 'radio') throw cannotBeEmptied(field);
    return part()
      .nth(field.options.findIndex(({ isChosen }) => isChosen))
      .evaluate(clear);
  }
  // In some lists a plain click drops the other choices, and then a second round with Control mends that.
  for (const modifiers of field.kind === 'listbox' ? [[], ['ControlOrMeta' as const]] : [[]]) {
    for (let option = 0; option < field.options.length; option++) {
      const was = field.options[option]!.isChosen;
      if (was === wanted.includes(option)) continue;
      await part({ option }).click({ modifiers });
      field = await look();
    }
  }
}

/** One press shows the size of a step, and the rest follow together. */
async function step(control: Locator, look: Look, field: FieldState, wanted: number): Promise<void> {
  const from = Number(field.value);
  const key = wanted > from || field.value === null ? 'ArrowUp' : 'ArrowDown';
  await control.press(key);
  const now = Number(
    (
      await look(
        (each) =>
          each.value !== field.value || notYet(`"${keyOf(field.path)}" stays at ${from} when ${key} is pressed`),
      )
    ).value,
  );
  const presses = Math.round((wanted - now) / (Math.abs(now - from) || 1));
  if (Math.abs(presses) > MOST_KEY_PRESSES)
    throw new CommandError([`"${keyOf(field.path)}" is over ${MOST_KEY_PRESSES} steps away from ${wanted}`]);
  const wait = new Wait(targetOf(control)!);
  const { stop } = await focus(wait);
  for (let count = 0; count < Math.abs(presses); count++)
    await sendKeys(wait, chordSteps(presses > 0 ? 'ArrowUp' : 'ArrowDown', wait.target.user), stop.frame);
}

/** Runs in the page. No input of a person's empties a file field or a set of radio buttons. */
function clear(element: HTMLElement): void {
  const input = element as HTMLInputElement;
  if (input.type === 'file') input.value = '';
  else input.checked = false;
  for (const type of ['input', 'change']) input.dispatchEvent(new Event(type, { bubbles: true }));
}

function cannotBeEmptied({ path }: FieldState): CommandError {
  return new CommandError([`"${keyOf(path)}" offers no way to choose nothing`]);
}

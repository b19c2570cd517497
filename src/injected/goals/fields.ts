import { aimAt } from '../aim';
import { startTag } from '../describe';
import { controlOf, focusedElement, isForeignFrame, isTag, lineage } from '../dom';
import { guardKeys } from '../guard';
import { withPageBuiltIns } from '../natives';
import type { FillPlan, OptionChoice } from '../protocol';
import { isAnimated } from '../stability';
import { valueOf } from '../state';
import { collapse, quote } from '../text';
import { type Progress, never, notYet, reached, unusable } from './look';

// What is typed into these depends on the locale, or they take no typing at all.
const PICKER_FORMATS: Record<string, string> = {
  date: '2027-03-04',
  time: '13:45',
  'datetime-local': '2027-03-04T13:45',
  month: '2027-03',
  week: '2027-W09',
  color: '#3366cc',
  range: 'a number within its range and step',
};
const OTHER_ACTIONS: Record<string, string> = { checkbox: 'check', radio: 'check', file: 'upload', select: 'select' };

export function fill(element: Element, text: string, canInsert: boolean): Progress {
  const field = controlOf(element) as HTMLInputElement;
  const type = field.localName === 'input' ? field.type : field.localName;
  const isField =
    field.isContentEditable ||
    (field.matches('input, textarea') && !/^(checkbox|radio|file|button|submit|reset|image)$/.test(type));
  if (!isField) {
    const problem = `${startTag(field)} is not a text field${OTHER_ACTIONS[type] ? `; use ${OTHER_ACTIONS[type]}()` : ''}`;
    // Editors turn a plain element into a field once they have loaded.
    return field.matches('input, select, button') ? never(problem) : notYet(problem);
  }
  const blocked = outOfReach(field) ?? (field.readOnly ? notYet('it is read-only') : undefined);
  if (blocked) return blocked;
  if (PICKER_FORMATS[type]) return pick(field, text, PICKER_FORMATS[type]);
  if (type === 'number' && !Number.isFinite(Number(text))) return never(`it takes a number, not ${quote(text)}`);

  const unfocused = takeFocus(field);
  if (unfocused) return unfocused;
  selectAll(field);
  if (text === '' && valueOf(field) === '') return reached('done' satisfies FillPlan);
  if (text !== '' && !canInsert) {
    const inserted = withPageBuiltIns(() => document.execCommand('insertText', false, text));
    return inserted ? reached('done' satisfies FillPlan) : never('the browser refused the text');
  }
  const before = valueOf(field);
  const receive = () => {
    if (!hasFocus(field)) return false;
    // A field that answers the focus by reformatting its value or moving the caret has lost the selection by now.
    if (field.matches('input, textarea') || getSelection()?.isCollapsed) selectAll(field);
    return true;
  };
  guardKeys(receive, () => valueOf(field) !== before || before === text);
  return reached((text === '' ? 'delete' : 'insert') satisfies FillPlan);
}

export function focus(element: Element): Progress {
  const field = controlOf(element) as HTMLInputElement;
  if (field === document.body && !field.isContentEditable) return reached();
  const hadFocus = hasFocus(field);
  const blocked = outOfReach(field) ?? takeFocus(field);
  if (blocked) return blocked;
  if (!hadFocus) moveCaretToEnd(field);
  return reached();
}

export function select(element: Element, choices: OptionChoice[]): Progress {
  const list = controlOf(element);
  if (!isTag(list, 'select')) return never(`${startTag(list)} is not a <select>; click it, then click its option`);
  if (choices.length !== 1 && !list.multiple) return never('it takes exactly one option');
  const blocked = outOfReach(list);
  if (blocked) return blocked;

  const options = Array.from(list.options);
  const chosen: HTMLOptionElement[] = [];
  for (const choice of choices) {
    const matches = options.filter((option) => isChoice(option, choice));
    const name = JSON.stringify(choice);
    if (matches.length === 0) {
      const labels = options.slice(0, 20).map((option) => quote(collapse(option.label)));
      return notYet(
        `it has no option ${name}`,
        `its options: ${labels.join(', ') || 'none'}${options.length > 20 ? ', …' : ''}`,
      );
    }
    if (new Set(matches.map((option) => option.value)).size > 1) {
      return notYet(`${matches.length} options match ${name}; choose by { value } or { index }`);
    }
    if (matches[0]!.matches(':disabled')) return notYet(`the option ${name} is disabled`);
    chosen.push(matches[0]!);
  }
  withPageBuiltIns(() => list.focus());
  if (options.every((option) => option.selected === chosen.includes(option))) return reached();
  for (const option of options) option.selected = chosen.includes(option);
  announceChange(list);
  return reached();
}

function isChoice(option: HTMLOptionElement, choice: OptionChoice): boolean {
  if (typeof choice === 'string') return collapse(option.label) === collapse(choice);
  return 'value' in choice ? option.value === choice.value : option.index === choice.index;
}

/** A person cannot type into a field behind a dialog, so neither does a test. */
function outOfReach(field: Element): Progress | undefined {
  const blocked = unusable(field) ?? (isAnimated(field) ? notYet('it is still moving') : undefined);
  if (blocked) return blocked;
  const aim = aimAt(field);
  return 'problem' in aim ? notYet(aim.problem) : undefined;
}

function hasFocus(field: Element): boolean {
  const focused = focusedElement();
  if (!focused || !field.isConnected) return false;
  return lineage(focused).includes(field) || ((field as HTMLElement).isContentEditable && focused.contains(field));
}

function takeFocus(field: HTMLElement): Progress | undefined {
  const host = field.isContentEditable
    ? (lineage(field).findLast((each) => (each as HTMLElement).isContentEditable) ?? field)
    : field;
  withPageBuiltIns(() => {
    if (window !== window.top) window.focus();
    (host as HTMLElement).focus();
  });
  if (hasFocus(field)) return undefined;
  return { ok: false, found: ['it does not take the keyboard focus'], needsClick: isForeignFrame() };
}

function selectAll(field: HTMLInputElement): void {
  if (field.matches('input, textarea')) field.select();
  else getSelection()?.selectAllChildren(field);
}

function moveCaretToEnd(field: HTMLInputElement): void {
  if (typeof field.selectionStart === 'number') return field.setSelectionRange(field.value.length, field.value.length);
  if (field.isContentEditable) getSelection()?.collapse(field, field.childNodes.length);
  else if (field.localName === 'input') getSelection()?.modify('move', 'forward', 'documentboundary');
}

function pick(field: HTMLInputElement, text: string, example: string): Progress {
  const trial = field.cloneNode() as HTMLInputElement;
  trial.value = text;
  const isTaken =
    field.type === 'range'
      ? text !== '' && Number(trial.value) === Number(text)
      : trial.value.toLowerCase() === text.toLowerCase() || (field.type === 'datetime-local' && trial.value !== '');
  if (!isTaken) return never(`a ${field.type} field does not take ${quote(text)}; write ${example}`);
  withPageBuiltIns(() => field.focus());
  // Past the element's own setter, by which React would take the change for its own and ignore it.
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(field), 'value')!.set!.call(field, text);
  announceChange(field);
  return reached('done' satisfies FillPlan);
}

function announceChange(field: Element): void {
  const input = new Event('input', { bubbles: true, composed: true });
  const change = new Event('change', { bubbles: true });
  withPageBuiltIns(() => {
    field.dispatchEvent(input);
    field.dispatchEvent(change);
  });
}

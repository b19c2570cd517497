import { aimAt } from '../aim';
import { startTag } from '../describe';
import { controlOf, focusedElement, isElement, isForeignFrame, isTag, lineage } from '../dom';
import { guardKeys } from '../guard';
import { withPageBuiltIns } from '../natives';
import type { FillPlan, OptionChoice } from '../protocol';
import { isAnimated } from '../stability';
import { valueOf } from '../state';
import { collapse, quote } from '../text';
import { never, notYet, type Progress, reached, unusable } from './look';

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
const CARET_MS = 15;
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

/** With `guardsKeys`, keys that arrive after the focus has been taken away are swallowed. */
export function focus(element: Element, guardsKeys = false): Progress {
  const field = controlOf(element) as HTMLInputElement;
  if (field === document.body && !field.isContentEditable) return reached(false);
  const blocked = outOfReach(field);
  if (blocked) return blocked;
  if (!hasFocus(field)) return enter(field);
  const unfocused = takeFocus(field);
  if (unfocused) return unfocused;
  const before = valueOf(field);
  const hasEffect = () => valueOf(field) !== before || (hasFocus(field) && document.hasFocus());
  if (guardsKeys) guardKeys(() => hasFocus(field), hasEffect);
  return reached(guardsKeys);
}

/** The caret goes to the end before the focus comes, so that a page which places it at focus has the last word. */
function enter(field: HTMLInputElement): Progress {
  const hasCaret = typeof field.selectionStart === 'number';
  if (hasCaret) field.setSelectionRange(field.value.length, field.value.length);
  else if (field.isContentEditable) caretToEndOf(field);
  else if (field.localName === 'input') rewrite(field);
  const unfocused = takeFocus(field);
  if (unfocused) return unfocused;
  if (!hasCaret && field.localName === 'input') getSelection()?.modify('move', 'forward', 'documentboundary');
  // Some pages place it a moment later.
  return { ...notYet('it does not keep the keyboard focus'), nextFrame: true, afterMs: CARET_MS };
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

/** Firefox would start a new line for a caret that is after the last paragraph. */
function caretToEndOf(editor: Element): void {
  const last = Array.from(editor.childNodes).findLast((node) => isElement(node) || node.nodeValue?.trim());
  if (last && isElement(last) && (last as HTMLElement).isContentEditable && last.hasChildNodes())
    return caretToEndOf(last);
  const isEmptyLine = last?.nodeName === 'BR' && editor.childNodes.length === 1;
  getSelection()?.collapse(editor, isEmptyLine ? 0 : editor.childNodes.length);
}

/** An email or number field has no way to set its caret, but a new value puts it at the end. */
function rewrite(field: HTMLInputElement): void {
  if (!/^(email|number)$/.test(field.type)) return;
  const { value } = field;
  for (const each of ['', value]) setValue(field, each);
}

/** Past the element's own setter, by which React would take the change for its own and ignore it. */
function setValue(field: HTMLInputElement, value: string): void {
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value')!.set!.call(field, value);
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
  setValue(field, text);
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

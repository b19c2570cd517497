import { startTag } from '../describe';
import { controlOf } from '../dom';
import { richText } from '../form/rich-text';
import { guardKeys } from '../guard';
import { withPageBuiltIns } from '../natives';
import type { FillPlan } from '../protocol';
import { valueOf } from '../state';
import { quote } from '../text';
import { hasFocus, outOfReach, takeFocus } from './focus';
import { never, notYet, type Progress, reached } from './look';
import { announceChange, setValue } from './set-value';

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
  if (text === '' && valueOf(field) === '') return reached({ send: 'nothing' } satisfies FillPlan);
  const rich = field.isContentEditable ? richText(field) : undefined;
  if (text !== '' && !canInsert && field.isContentEditable)
    return reached({ send: 'paste', richText: rich } satisfies FillPlan);
  if (text !== '' && !canInsert) {
    const inserted = withPageBuiltIns(() => document.execCommand('insertText', false, text));
    return inserted ? reached({ send: 'nothing' } satisfies FillPlan) : never('the browser refused the text');
  }
  const before = valueOf(field);
  const receive = () => {
    if (!hasFocus(field)) return false;
    // A field that answers the focus by reformatting its value or moving the caret has lost the selection by now.
    if (field.matches('input, textarea') || getSelection()?.isCollapsed) selectAll(field);
    return true;
  };
  guardKeys(receive, () => valueOf(field) !== before || before === text);
  return reached({ send: text === '' ? 'delete' : 'text', richText: rich } satisfies FillPlan);
}

function selectAll(field: HTMLInputElement): void {
  if (field.matches('input, textarea')) field.select();
  else getSelection()?.selectAllChildren(field);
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
  return reached({ send: 'nothing' } satisfies FillPlan);
}

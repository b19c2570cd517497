import { startTag } from '../describe';
import { controlOf } from '../dom';
import { codeEditorOf } from '../editor/find';
import { fillEditor } from '../editor/goals';
import { richText } from '../form/rich-text';
import { guardKeys } from '../guard';
import { withPageBuiltIns } from '../natives';
import type { FillPlan } from '../protocol';
import { valueOf } from '../state';
import { collapse, quote } from '../text';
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

const LONGEST_FIXED_PART = 12;

/** The latest fill, if it had text to replace. */
let filled: { field: Element; before: string; text: string } | undefined;

export function fill(element: Element, text: string, canInsert: boolean): Progress {
  const editor = codeEditorOf(element);
  if (editor) return fillEditor(editor, text);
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
  const before = valueOf(field)!;
  filled = isWorthChecking(before, text) ? { field, before, text } : undefined;
  const plan = (send: FillPlan['send'], richText?: string) =>
    reached({ send, richText, hadText: filled !== undefined } satisfies FillPlan);
  if (text === '' && before === '') return reached({ send: 'nothing' } satisfies FillPlan);
  const rich = field.isContentEditable ? richText(field) : undefined;
  if (text !== '' && !canInsert && field.isContentEditable) return plan('paste', rich);
  if (text !== '' && !canInsert) {
    const inserted = withPageBuiltIns(() => document.execCommand('insertText', false, text));
    return inserted ? plan('nothing') : never('the browser refused the text');
  }
  const receive = () => {
    if (!hasFocus(field)) return false;
    // A field that answers the focus by reformatting its value or moving the caret has lost the selection by now.
    if (field.matches('input, textarea') || getSelection()?.isCollapsed) selectAll(field);
    return true;
  };
  guardKeys(receive, () => valueOf(field) !== before || before === text);
  return plan(text === '' ? 'delete' : 'text', rich);
}

/** It needs no query, since the page may have removed the field by now. */
export function confirmReplaced(): Progress {
  if (!filled) return reached();
  const [now, before, text] = [valueOf(filled.field)!, filled.before, filled.text].map((each) =>
    each.replace(/\s+/g, ''),
  );
  const isBeside = now === before! + text! || now === text! + before!;
  return isBeside ? never('the page has left the old text beside the new one') : reached();
}

/** A mask's fixed part, such as "+41 ", "$" or " kg", is meant to stay. */
function isWorthChecking(before: string, text: string): boolean {
  const isFixedPart = before.length <= LONGEST_FIXED_PART && /^[^\p{L}\p{N}]|[^\p{L}\p{N}]$/u.test(before);
  return collapse(before) !== '' && collapse(text) !== '' && !isFixedPart;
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

import { cutList } from '../../support/cut-list';
import { aimAt } from '../aim';
import { startTag } from '../describe';
import { controlOf, isTag } from '../dom';
import { type Field, fieldsOf } from '../form/fields';
import { formAround } from '../form/relations';
import { isTucked } from '../form/twins';
import { withPageBuiltIns } from '../natives';
import type { OptionChoice, WidgetChoice } from '../protocol';
import { isVisible } from '../state';
import { collapse, quote } from '../text';
import { outOfReach } from './focus';
import { never, notYet, type Progress, reached } from './look';
import { announceChange } from './set-value';

const MOST_SHOWN = 20;

export function select(element: Element, choices: OptionChoice[]): Progress {
  const list = controlOf(element);
  if (!isTag(list, 'select')) return never(`${startTag(list)} is not a <select>; click it, then click its option`);
  if (choices.length !== 1 && !list.multiple) return never('it takes exactly one option');
  const widget = widgetOf(list);
  const blocked = widget ? undefined : outOfReach(list);
  if (blocked) return blocked;

  const options = Array.from(list.options);
  const chosen: HTMLOptionElement[] = [];
  for (const choice of choices) {
    const matches = options.filter((option) => isChoice(option, choice));
    const name = JSON.stringify(choice);
    if (matches.length === 0) {
      const labels = options.map((option) => quote(collapse(option.label)));
      return notYet(`it has no option ${name}`, `its options: ${cutList(labels, MOST_SHOWN).join(', ') || 'none'}`);
    }
    if (new Set(matches.map((option) => option.value)).size > 1) {
      return notYet(`${matches.length} options match ${name}; choose by { value } or { index }`);
    }
    if (matches[0]!.matches(':disabled')) return notYet(`the option ${name} is disabled`);
    chosen.push(matches[0]!);
  }
  if (widget)
    return reached({ path: widget.path, labels: chosen.map(({ label }) => collapse(label)) } satisfies WidgetChoice);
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

/** The field that a page draws in place of a <select> that it hides. */
function widgetOf(list: HTMLSelectElement): Field | undefined {
  const isHiddenAway = !isVisible(list) || (isTucked(list) && 'problem' in aimAt(list));
  return isHiddenAway ? fieldsOf(formAround(list)).find(({ twins }) => twins.includes(list)) : undefined;
}

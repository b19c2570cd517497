// How a Form reaches its parts. No locator string can name these.
import { labelsOf, selectDeep } from '../dom';
import type { FieldPart } from '../protocol';
import { boxOf, isVisible } from '../state';
import { registerStrategy } from '../strategies/registry';
import { collapse } from '../text';
import { fieldsOf, popupsOf } from './fields';
import { optionLabel, optionsOf } from './state';

registerStrategy('form:field', (value, root) => {
  const { path, part } = JSON.parse(value) as { path: string[]; part?: FieldPart };
  const field = fieldsOf(root as Element).find((each) => each.path.join('\n') === path.join('\n'));
  if (!field) return [];
  const control = field.controls[0]!;
  if (part === undefined) return field.controls;
  if (part === 'face') return [faceOf(control)];
  if (part === 'input') return [control.querySelector('input') ?? control];
  if ('option' in part)
    return optionsOf(field).flatMap(([element], at) => (at === part.option ? [faceOf(element)] : []));
  const popups = popupsOf(control);
  const offered = (popups.length > 0 ? popups : [document])
    .flatMap((each) => selectDeep(each, '[role=option]'))
    .filter(isVisible);
  return offered.filter((each) => optionLabel(each) === collapse(part.offered));
});

registerStrategy('form:submit', (_, root) => {
  const form = root as Element;
  const isForm = form.localName === 'form';
  const buttons = (
    selectDeep(
      isForm ? (form.getRootNode() as Document) : form,
      'button, input[type=submit], input[type=image]',
    ) as HTMLButtonElement[]
  ).filter(
    (button) =>
      button.type !== 'button' && button.type !== 'reset' && (!isForm || button.form === form) && isVisible(button),
  );
  return (
    isForm
      ? buttons
      : [...buttons.filter((each) => each.hasAttribute('type')), ...(buttons.length === 1 ? buttons : [])]
  ).slice(0, 1);
});

/** What a person clicks: the label, where the control itself is styled away. */
function faceOf(control: Element): Element {
  const isSeen = isVisible(control) && boxOf(control).width > 2 && boxOf(control).right > 0;
  return isSeen ? control : (labelsOf(control).find(isVisible) ?? control);
}

// How a Form reaches its parts. No locator string can name these.
import { lineage, selectDeep } from '../dom';
import type { FieldPart } from '../protocol';
import { isVisible } from '../state';
import { registerStrategy } from '../strategies/registry';
import { choiceFaceOf, faceOf } from './face';
import { type Field, fieldAt } from './fields';
import { offersNamed, offersOf } from './popup';
import { formAround, isWithin } from './relations';
import { optionsOf } from './state';
import { clearerOf, tagsOf } from './tags';

registerStrategy('form:field', (value, root) => {
  const { path, part } = JSON.parse(value) as { path: string[]; part?: FieldPart };
  const field = fieldAt(root as Element, path);
  if (!field) return [];
  return part === undefined ? field.controls : partsOf(field, part).filter((each) => each !== undefined);
});

registerStrategy('form:around', (_, control) => [formAround(control as Element)]);

function partsOf(field: Field, part: FieldPart): (Element | undefined)[] {
  const control = field.controls[0]!;
  if (part === 'face') return [field.kind === 'checkbox' ? choiceFaceOf(control) : faceOf(field)];
  if (part === 'clearer') return [clearerOf(field)];
  if ('option' in part) return optionsOf(field).flatMap(([each], at) => (at === part.option ? choiceFaceOf(each) : []));
  if ('remover' in part) return [tagsOf(field).find(({ label }) => label === part.remover)?.remover];
  if ('level' in part) return [lineage(control)[part.level]];
  return offersNamed(offersOf(field), part.offered);
}

registerStrategy('form:submit', (_, root) => {
  const form = root as Element;
  const isForm = form.localName === 'form';
  const scope = isForm ? (form.getRootNode() as Document) : form;
  // A button in a shadow root has no form, and its component submits for it.
  const belongs = (button: HTMLButtonElement) =>
    button.form === form || (!button.form && button.matches('[type=submit]') && isWithin(button, form));
  const buttons = (selectDeep(scope, 'button, input[type=submit], input[type=image]') as HTMLButtonElement[]).filter(
    (button) =>
      button.type !== 'button' && button.type !== 'reset' && (!isForm || belongs(button)) && isVisible(button),
  );
  return (
    isForm
      ? [...buttons.filter((each) => each.form), ...buttons]
      : [...buttons.filter((each) => each.hasAttribute('type')), ...(buttons.length === 1 ? buttons : [])]
  ).slice(0, 1);
});

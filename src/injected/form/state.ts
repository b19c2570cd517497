// What a form's fields hold now.
import { referencedBy } from '../aria/references';
import { closest, labelsOf, lineage, selectDeep } from '../dom';
import { codeEditorOf } from '../editor/find';
import { readEditorIfChanged } from '../editor/text';
import type { FieldOption, FieldState, FormState, Query } from '../protocol';
import { resolve } from '../query';
import { isChecked, isEnabled, isPasswordField, isSeenThrough, whyNotRendered } from '../state';
import { collapse, textOf } from '../text';
import { choiceOf } from './chosen';
import { type Field, fieldsOf } from './fields';
import { optionLabel } from './labels';
import { GROUPS, hostsOf, textInputsIn } from './relations';
import { richText } from './rich-text';

/** Fields inside the elements of `without` belong to a widget of the user's. */
export function formState(root: Element, without: Query[]): FormState {
  const widgets = without.flatMap((query) => resolve(query));
  const fields = fieldsOf(root).map((field) =>
    stateOf(
      field,
      lineage(field.controls[0]!).some((each) => widgets.includes(each)),
    ),
  );
  return {
    fields,
    isBusy: closest(root, '[aria-busy=true]') !== undefined || root.querySelector('[aria-busy=true]') !== null,
  };
}

function stateOf(field: Field, isInWidget: boolean): FieldState {
  const { path, aliases, kind, controls, twins } = field;
  const control = controls[0] as HTMLInputElement;
  const group = kind === 'radios' || kind === 'checkboxes' ? closest(control, GROUPS) : undefined;
  const inner = kind === 'combobox' ? textInputsIn(control) : [];
  const holders = [...controls, ...(group ? [group] : []), ...inner, ...twins, ...hostsOf(field)];
  const choice = kind === 'combobox' ? choiceOf(field) : undefined;
  const native = kind === 'select' ? selectOf(field) : control;
  return {
    path,
    aliases,
    kind,
    type: control.localName === 'input' ? control.type : control.localName,
    value: choice?.text ?? valueOf(field),
    twinValues: twins.map((twin) => (twin as HTMLInputElement).value),
    options: choice?.chosen ?? optionsOf(field).map(([, option]) => option),
    hasPopup: kind === 'combobox' || native !== control,
    hasTags: choice?.hasTags ?? false,
    isMultiple:
      choice?.isMultiple ??
      (kind === 'checkboxes' || native.matches('select[multiple], [type=file][multiple], [aria-multiselectable=true]')),
    isShown: isShown(field),
    isFaded: kind === 'text' && isSeenThrough(control) && !codeEditorOf(control),
    isInWidget,
    isSecret: isPasswordField(control),
    isRequired: holders.some((each) => each.matches('[required], [aria-required=true]')),
    isEnabled: controls.some(isEnabled) && !(kind === 'select' && native.matches(':disabled')),
    error: holders.map(errorOf).find(Boolean),
  };
}

function isShown({ kind, controls }: Field): boolean {
  const control = controls[0]!;
  if (control.matches('[aria-hidden=true]:not([type=file])')) return false;
  const editor = kind === 'text' && codeEditorOf(control);
  if (editor) return !whyNotRendered(editor.surface);
  // A check box or file field is often hidden behind its label.
  const faces = controls.flatMap((each) => [
    each,
    ...(each.matches('[type=checkbox], [type=radio], [type=file]') ? labelsOf(each) : []),
  ]);
  if (kind === 'file') faces.push(control.parentElement ?? control);
  return faces.some((each) => !whyNotRendered(each));
}

function selectOf({ controls, twins }: Field): HTMLSelectElement {
  return [...controls, ...twins].find((each) => each.matches('select')) as HTMLSelectElement;
}

function valueOf({ kind, controls }: Field): FieldState['value'] {
  const control = controls[0] as HTMLInputElement;
  if (kind === 'checkbox') return isChecked(control)!;
  if (kind === 'file') return Array.from(control.files ?? [], ({ name }) => name);
  const editor = kind === 'text' && codeEditorOf(control);
  if (editor) return readEditorIfChanged(editor);
  if (kind === 'text') return control.matches('input, textarea') ? control.value : richText(control);
  if (kind !== 'number' && kind !== 'range' && kind !== 'stepper') return null;
  const text = control.matches('[type=number], [type=range]')
    ? control.value
    : (control.getAttribute('aria-valuenow') ?? control.value ?? '');
  return text.trim() === '' || Number.isNaN(Number(text)) ? null : Number(text);
}

export function optionsOf(field: Field): [Element, FieldOption][] {
  const { kind, controls } = field;
  const entry = (element: Element, label: string, value: string | null, isChosen: boolean): [Element, FieldOption] => [
    element,
    { label, value: value ?? label, isChosen },
  ];
  if (kind === 'select')
    return Array.from(selectOf(field).options, (each) => entry(each, collapse(each.label), each.value, each.selected));
  if (kind === 'listbox')
    return selectDeep(controls[0]!, '[role=option]').map((each) =>
      entry(
        each,
        optionLabel(each),
        each.getAttribute('data-value'),
        each.matches('[aria-selected=true], [aria-checked=true]'),
      ),
    );
  if (kind !== 'radios' && kind !== 'checkboxes') return [];
  return controls.map((each) =>
    entry(each, optionLabel(each) || (each.getAttribute('value') ?? ''), each.getAttribute('value'), isChecked(each)!),
  );
}

function errorOf(element: Element): string | undefined {
  if (element.matches('[aria-invalid]:not([aria-invalid=false], [aria-invalid=""])')) {
    const described = referencedBy(element, 'aria-describedby');
    const sources = [
      referencedBy(element, 'aria-errormessage'),
      described.filter((each) => each.matches('[role=alert]')),
      described,
    ];
    const message = sources.map((list) => collapse(list.map((each) => textOf(each)).join(' '))).find(Boolean);
    return message ?? ((element as HTMLInputElement).validationMessage || 'It is marked as invalid.');
  }
  // A custom element keeps its message to itself.
  if (element.shadowRoot) return element.matches(':invalid') ? 'It is marked as invalid.' : undefined;
  const { willValidate, validity, validationMessage } = element as HTMLInputElement;
  return willValidate && !validity.valid ? validationMessage : undefined;
}

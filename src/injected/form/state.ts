// What a form's fields hold now.
import { closest, ELEMENT_NODE, labelsOf, lineage, selectDeep, TEXT_NODE } from '../dom';
import type { FieldOption, FieldState, FormState, Query } from '../protocol';
import { resolve } from '../query';
import { isChecked, isEnabled, isPasswordField, whyNotRendered } from '../state';
import { labelTexts } from '../strategies/label';
import { collapse, textOf } from '../text';
import { type Field, fieldsOf, referenced } from './fields';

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
  const { path, aliases, kind, controls } = field;
  const control = controls[0] as HTMLInputElement;
  const group =
    kind === 'radios' || kind === 'checkboxes'
      ? closest(control, '[role=radiogroup], [role=group], fieldset')
      : undefined;
  const holders = group ? [...controls, group] : controls;
  // A check box or file field is often hidden behind its label.
  const faces = controls.flatMap((each) => [
    each,
    ...(each.matches('[type=checkbox], [type=radio], [type=file]') ? labelsOf(each) : []),
  ]);
  return {
    path,
    aliases,
    kind,
    type: control.localName === 'input' ? control.type : control.localName,
    value: valueOf(field),
    options: optionsOf(field).map(([, option]) => option),
    isMultiple:
      kind === 'checkboxes' || control.matches('select[multiple], [type=file][multiple], [aria-multiselectable=true]'),
    isShown:
      faces.some((each) => !whyNotRendered(each)) ||
      (kind === 'file' && !whyNotRendered(control.parentElement ?? control)),
    isInWidget,
    isSecret: isPasswordField(control),
    isRequired: holders.some((each) => each.matches('[required], [aria-required=true]')),
    isEnabled: controls.some(isEnabled),
    error: holders.map(errorOf).find(Boolean),
  };
}

function valueOf({ kind, controls }: Field): FieldState['value'] {
  const control = controls[0] as HTMLInputElement;
  const isNative = control.matches('input, textarea');
  if (kind === 'checkbox') return isChecked(control)!;
  if (kind === 'file') return Array.from(control.files ?? [], ({ name }) => name);
  if (kind === 'text') return isNative ? control.value : richText(control);
  if (kind === 'combobox')
    return (
      (isNative ? control : control.querySelector('input'))?.value ??
      textOf(control, '[role=listbox], [aria-hidden=true]')
    );
  if (kind !== 'number' && kind !== 'range' && kind !== 'stepper') return null;
  const text = control.matches('[type=number], [type=range]')
    ? control.value
    : (control.getAttribute('aria-valuenow') ?? control.value ?? '');
  return text.trim() === '' || Number.isNaN(Number(text)) ? null : Number(text);
}

export function optionsOf({ kind, controls }: Field): [Element, FieldOption][] {
  const control = controls[0]!;
  const entry = (element: Element, label: string, value: string | null, isChosen: boolean): [Element, FieldOption] => [
    element,
    { label, value: value ?? label, isChosen },
  ];
  if (kind === 'select')
    return Array.from((control as HTMLSelectElement).options, (each) =>
      entry(each, collapse(each.label), each.value, each.selected),
    );
  if (kind === 'listbox')
    return selectDeep(control, '[role=option]').map((each) =>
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

export function optionLabel(option: Element): string {
  return labelTexts(option)[0] ?? textOf(option, '[aria-hidden=true]');
}

/** A line for each block and `<br>`. `innerText` would put two between paragraphs. */
function richText(host: Element): string {
  const lines: string[] = [];
  let line: string | undefined;
  const end = () => {
    if (line !== undefined) lines.push(line);
    line = undefined;
  };
  const visit = (parent: Element, keepsSpace: boolean) => {
    for (const node of parent.childNodes) {
      const text = node.nodeType === TEXT_NODE ? node.nodeValue! : '';
      if (keepsSpace ? text : /[^ \t\r\n]/.test(text) || (text && line))
        line = (line ?? '') + (keepsSpace ? text : text.replace(/[ \t\r\n]+/g, ' '));
      if (node.nodeType !== ELEMENT_NODE) continue;
      const { display, whiteSpace } = getComputedStyle(node as Element);
      if ((node as Element).localName === 'br') line ??= '';
      else if (display === 'none') continue;
      const breaks = (node as Element).localName === 'br' || !/^(inline|contents)/.test(display);
      if (breaks) end();
      visit(node as Element, /^(pre|break)/.test(whiteSpace));
      if (breaks) end();
    }
  };
  visit(host, /^(pre|break)/.test(getComputedStyle(host).whiteSpace));
  end();
  return lines.join('\n').replaceAll('\u00a0', ' ');
}

function errorOf(element: Element): string | undefined {
  if (element.matches('[aria-invalid]:not([aria-invalid=false], [aria-invalid=""])')) {
    const described = referenced(element, 'aria-describedby');
    const sources = [
      referenced(element, 'aria-errormessage'),
      described.filter((each) => each.matches('[role=alert]')),
      described,
    ];
    const message = sources.map((list) => collapse(list.map((each) => textOf(each)).join(' '))).find(Boolean);
    return message ?? ((element as HTMLInputElement).validationMessage || 'It is marked as invalid.');
  }
  const { willValidate, validity, validationMessage } = element as HTMLInputElement;
  return willValidate && !validity.valid ? validationMessage : undefined;
}

/** What the browser would submit, or would if the root were a form. */
export function parametersOf(root: Element): [string, string][] {
  const pairs: [string, string][] = [];
  if (root.localName === 'form') {
    new FormData(root as HTMLFormElement).forEach((value, name) =>
      pairs.push([name, typeof value === 'string' ? value : value.name]),
    );
    return pairs;
  }
  for (const control of selectDeep(root, ':is(input, select, textarea)[name]:enabled') as HTMLInputElement[]) {
    if (
      /^(submit|button|reset|image)$/.test(control.type) ||
      (/^(checkbox|radio)$/.test(control.type) && !control.checked)
    )
      continue;
    const chosen = control.matches('select')
      ? Array.from((control as Element as HTMLSelectElement).selectedOptions, ({ value }) => value)
      : undefined;
    for (const value of chosen ?? (control.files ? Array.from(control.files, ({ name }) => name) : [control.value]))
      pairs.push([control.name, value]);
  }
  return pairs;
}

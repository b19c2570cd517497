// Which fields a form has.
import { closest, inDocumentOrder, isTag, selectDeep, shownParent } from '../dom';
import { codeEditorOf } from '../editor/find';
import type { FieldKind } from '../protocol';
import { type Names, nameFields } from './names';
import { COMBOBOXES, GROUPS, isWithin, popupsOf, wrappersOf } from './relations';
import { isMarkedAsTwin, isOutOfReach, ownerOf, plainWidgetOf } from './twins';

export interface Parts {
  kind: FieldKind;
  /** Several for a group of check boxes or radio buttons. */
  controls: HTMLElement[];
  twins: HTMLElement[];
  /** The ancestors that hold no other field, innermost first. */
  wrappers: Element[];
}

export type Field = Parts & Names;

const ROLES = ['listbox', 'switch', 'slider', 'spinbutton', 'checkbox', 'radio', 'textbox', 'searchbox'];
const WIDGETS = `${COMBOBOXES}, ${ROLES.map((role) => `[role=${role}]`).join()}`;
const CONTROLS = `input, select, textarea, [contenteditable], ${WIDGETS}`;

export function fieldsOf(root: Element): Field[] {
  const all = controlsIn(root);
  let sets = setsOf(all.filter((each) => !isMarkedAsTwin(each) && !isInsideWidget(each)));
  const twins = new Map<HTMLElement, HTMLElement[]>();
  const hidden = all.filter((each) => isMarkedAsTwin(each) || mayBeTwin(each));
  const shown = sets.filter(([first]) => !hidden.includes(first!));
  for (const twin of hidden) {
    let owner = ownerOf(twin, shown, root);
    const widget = !owner && twin.matches('select') && plainWidgetOf(twin, root);
    if (widget) {
      owner = [widget];
      sets = [...sets.filter(([first]) => !isWithin(first!, widget)), owner];
    }
    if (owner) twins.set(twin, owner);
    else if (isMarkedAsTwin(twin) && staysAField(twin)) sets.push([twin]);
  }
  sets = sets.filter(([first]) => !twins.has(first!));
  const order = inDocumentOrder(sets.map(([first]) => first!));
  sets.sort(([a], [b]) => order.indexOf(a!) - order.indexOf(b!));
  const parts = sets.map((controls): Parts => {
    const own = hidden.filter((twin) => twins.get(twin) === controls);
    let wrappers: Element[] | undefined;
    return {
      controls,
      twins: own,
      kind: own.some(namesItsOptions) ? 'select' : kindOf(controls),
      // Most fields never need them, and a form may have hundreds.
      get wrappers() {
        return (wrappers ??= wrappersOf(controls, sets.filter((set) => set !== controls).flat(), root));
      },
    };
  });
  return nameFields(parts, root);
}

export function fieldAt(root: Element, path: string[]): Field | undefined {
  return fieldsOf(root).find((each) => each.path.join('\n') === path.join('\n'));
}

function controlsIn(root: Element): HTMLElement[] {
  const id = root.localName === 'form' && root.getAttribute('id');
  const linked = id ? selectDeep(document, `[form="${CSS.escape(id)}"]`).filter((each) => each.matches(CONTROLS)) : [];
  const all = inDocumentOrder([...selectDeep(root, CONTROLS), ...linked]) as HTMLElement[];
  const popups = all.filter((each) => each.matches(COMBOBOXES)).flatMap(popupsOf);
  // An editor that has replaced a <textarea> goes by that one's label.
  const replacing = all.flatMap((each) => {
    const input = isTag(each, 'textarea') ? codeEditorOf(each)?.input : undefined;
    return input && input !== each ? [input] : [];
  });
  return all.filter(
    (each) => isControl(each) && !replacing.includes(each) && !popups.some((popup) => isWithin(each, popup)),
  );
}

function isControl(control: HTMLElement): boolean {
  if (control.matches('input') && /^(submit|button|reset|image)$/.test(control.type)) return false;
  if (control.matches('[aria-hidden=true]:not(input, select, textarea)')) return false;
  if (control.parentElement?.isContentEditable) return false;
  return control.isContentEditable || control.matches(`input, select, textarea, ${WIDGETS}`);
}

function isInsideWidget(control: HTMLElement): boolean {
  const parent = shownParent(control);
  return parent !== null && closest(parent, '[role=combobox]') !== undefined;
}

/** A twin <select> may hold bare values, and then only the widget has their labels. */
function namesItsOptions(twin: HTMLElement): boolean {
  if (!isTag(twin, 'select')) return false;
  const options = Array.from(twin.options).filter(({ value }) => value !== '');
  return options.length === 0 || options.some(({ label }) => label !== '');
}

function mayBeTwin(control: HTMLElement): boolean {
  return control.matches('select, input:not([role], [type])') && isOutOfReach(control);
}

/** A twin whose widget is unknown can still keep the form from being submitted. */
function staysAField(twin: HTMLElement): boolean {
  return (
    twin.matches('[required]:not([type=hidden])') ||
    !twin.matches('[type=hidden], [aria-hidden=true], [aria-hidden=true] input, [readonly]')
  );
}

function setsOf(controls: HTMLElement[]): HTMLElement[][] {
  const sets: HTMLElement[][] = [];
  for (const control of controls) {
    const siblings = isChoice(control) && sets.find(([first]) => belongTogether(first!, control));
    if (siblings) siblings.push(control);
    else sets.push([control]);
  }
  return sets;
}

function isChoice(control: Element): boolean {
  return control.matches('input[type=radio], input[type=checkbox][name], [role=radio]');
}

function belongTogether(a: Element, b: Element): boolean {
  if (!isChoice(a) || a.getAttribute('type') !== b.getAttribute('type')) return false;
  const name = a.getAttribute('name');
  if (name !== b.getAttribute('name')) return false;
  return (
    (Boolean(name) && a.matches('input[type=radio]')) ||
    closest(a, GROUPS) === closest(b, GROUPS) ||
    Boolean(name?.endsWith('[]'))
  );
}

function kindOf(controls: HTMLElement[]): FieldKind {
  const control = controls[0] as HTMLInputElement;
  const [role, type] = [control.getAttribute('role'), control.matches('input') ? control.type : undefined];
  if (type === 'radio' || role === 'radio') return 'radios';
  if (type === 'checkbox' && (controls.length > 1 || control.name.endsWith('[]'))) return 'checkboxes';
  if (type === 'checkbox' || role === 'checkbox' || role === 'switch') return 'checkbox';
  if (control.localName === 'select') return 'select';
  if (type === 'range' && isOutOfReach(control)) return 'stepper';
  if (type === 'number' || type === 'range' || type === 'file') return type;
  if (role === 'slider' || role === 'spinbutton') return type ? 'number' : 'stepper';
  // A date picker has no options.
  if (control.matches('input[aria-haspopup=dialog]:not([readonly], [aria-autocomplete=list])')) return 'text';
  if (control.matches(COMBOBOXES)) return 'combobox';
  return role === 'listbox' ? role : 'text';
}

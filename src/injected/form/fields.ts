// Which fields a form has, and what each is called.
import { closest, inDocumentOrder, lineage, selectDeep } from '../dom';
import type { FieldKind } from '../protocol';
import { labelTexts } from '../strategies/label';
import { textOf } from '../text';

export interface Field {
  /** Unique in its form: the keys of its groups, and its own. */
  path: string[];
  /** Other ways to name it: for each, the names that every level goes by. */
  aliases: string[][][];
  kind: FieldKind;
  /** Several for a group of check boxes or radio buttons. */
  controls: HTMLElement[];
}

const ROLES = ['combobox', 'listbox', 'switch', 'slider', 'spinbutton', 'checkbox', 'radio', 'textbox', 'searchbox'];
const CONTROLS = `input, select, textarea, [contenteditable], ${ROLES.map((role) => `[role=${role}]`).join()}`;
const GROUPS = 'fieldset, [role=group], [role=radiogroup]';

export function fieldsOf(root: Element): Field[] {
  const linked =
    root.localName === 'form' && root.getAttribute('id')
      ? selectDeep(document, `[form="${CSS.escape(root.getAttribute('id')!)}"]`)
      : [];
  const all = inDocumentOrder([
    ...selectDeep(root, CONTROLS),
    ...linked.filter((each) => each.matches(CONTROLS)),
  ]) as HTMLElement[];
  const popups = all.filter((each) => each.matches('[role=combobox]')).flatMap(popupsOf);
  const sets: HTMLElement[][] = [];
  for (const control of all.filter((each) => isField(each) && !popups.some((popup) => popup.contains(each)))) {
    const siblings = isChoice(control) && sets.find(([first]) => belongTogether(first!, control));
    if (siblings) siblings.push(control);
    else sets.push([control]);
  }
  const taken = new Set<string>();
  return sets.map((controls) => named(controls, root, sets, taken));
}

export function popupsOf(combobox: Element): Element[] {
  return ['aria-controls', 'aria-owns'].flatMap((attribute) => referenced(combobox, attribute));
}

export function referenced(element: Element, attribute: string): Element[] {
  const scope = element.getRootNode() as Document;
  return (element.getAttribute(attribute) ?? '').split(/\s+/).flatMap((id) => scope.getElementById(id) ?? []);
}

function isField(control: HTMLElement): boolean {
  if (control.matches('input') && /^(hidden|submit|button|reset|image)$/.test(control.type)) return false;
  // Widgets keep such a twin for the browser to submit.
  if (control.matches('[aria-hidden=true]:not([type=file])')) return false;
  if (control.parentElement?.isContentEditable || control.parentElement?.closest('[role=combobox]')) return false;
  return control.isContentEditable || control.matches('input, select, textarea, [role]');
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
  if (type === 'number' || type === 'range' || type === 'file') return type;
  if (role === 'slider' || role === 'spinbutton') return type ? 'number' : 'stepper';
  return role === 'combobox' || role === 'listbox' ? role : 'text';
}

function named(controls: HTMLElement[], root: Element, sets: HTMLElement[][], taken: Set<string>): Field {
  const [control, kind] = [controls[0]!, kindOf(controls)];
  const around = lineage(control);
  const groups = around
    .slice(1, Math.max(1, around.indexOf(root)))
    .filter((each) => each.matches(GROUPS) && controls.every((one) => lineage(one).includes(each)));
  const isSet = kind === 'radios' || kind === 'checkboxes';
  const isAlone = (group: Element) => sets.every((set) => set === controls || !group.contains(set[0]!));
  // The legend over a set of choices is its label.
  const caption = isSet && groups[0] && isAlone(groups[0]) ? groups.shift() : undefined;
  const label = isSet ? caption && groupLabel(caption) : (labelTexts(control)[0] ?? ownText(control));
  const outer = groups
    .reverse()
    .map((group) => names(group.getAttribute('name'), groupLabel(group)))
    .filter(({ length }) => length > 0);
  const parts = control.getAttribute('name')?.match(/[^[\].]+/g) ?? [];
  const own = names(parts.at(-1), label, control.getAttribute('placeholder'), control.getAttribute('id'));
  const levels = parts.length > 1 ? parts.slice(0, -1).map((part) => [part]) : outer;
  const pathFor = (key: string) => [...levels.map(([first]) => first!), key];
  let path = (own.length > 0 ? own.slice(0, 2) : ['field']).map(pathFor).find((each) => !taken.has(each.join('\n')));
  for (let count = 2; !path || taken.has(path.join('\n')); count++) path = pathFor(`${own[0] ?? 'field'}${count}`);
  taken.add(path.join('\n'));
  return {
    path,
    aliases: [
      [...levels, own],
      [...outer, own],
    ],
    kind,
    controls,
  };
}

function ownText(control: Element): string | undefined {
  return control.matches('[role=checkbox], [role=switch]') ? textOf(control) : undefined;
}

function groupLabel(group: Element): string | undefined {
  const legend = group.querySelector(':scope > legend');
  return labelTexts(group)[0] ?? (legend ? textOf(legend) : undefined);
}

/** The name as it is, then each text as a key and as it is. */
function names(name: string | null | undefined, ...texts: (string | null | undefined)[]): string[] {
  return [...new Set([name, ...texts.flatMap((text) => [text && toKey(text), text])])].filter((each): each is string =>
    Boolean(each),
  );
}

/** "First Name *" gives `firstName`. */
function toKey(text: string): string {
  const words = text.replace(/['’]/g, '').match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const inCase = (word: string, at: number) => {
    const rest = word === word.toUpperCase() ? word.slice(1).toLowerCase() : word.slice(1);
    return (at === 0 ? word[0]!.toLowerCase() : word[0]!.toUpperCase()) + rest;
  };
  return words.map(inCase).join('');
}

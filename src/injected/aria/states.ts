// The states that `role=` can ask for. An element that cannot have a state matches neither of its values.
import { isTag } from '../dom';
import { isChecked, isEnabled } from '../state';

interface State {
  /** The values that it can have, or nothing for a number. */
  values?: string[];
  read: (element: Element, role: string) => string | undefined;
}

const BOOLEAN = ['true', 'false'];
const TRISTATE = [...BOOLEAN, 'mixed'];

export const STATES: Record<string, State> = {
  checked: { values: TRISTATE, read: checked },
  disabled: { values: BOOLEAN, read: (element) => String(!isEnabled(element)) },
  expanded: { values: BOOLEAN, read: expanded },
  pressed: { values: TRISTATE, read: (element) => aria(element, 'pressed') ?? 'false' },
  selected: {
    values: BOOLEAN,
    read: (element) => aria(element, 'selected') ?? String((element as HTMLOptionElement).selected === true),
  },
  level: { read: level },
};

function aria(element: Element, name: string): string | undefined {
  const value = element.getAttribute(`aria-${name}`)?.trim().toLowerCase();
  return value && value !== 'undefined' ? value : undefined;
}

function checked(element: Element, role: string): string {
  const isMixed = isTag(element, 'input') ? element.indeterminate : aria(element, 'checked') === 'mixed';
  if (isMixed && /^(checkbox|menuitemcheckbox|option|treeitem)$/.test(role)) return 'mixed';
  return String(isChecked(element) ?? false);
}

function expanded(element: Element, role: string): string | undefined {
  const parent = element.parentElement;
  if (isTag(element, 'summary') && parent && isTag(parent, 'details')) return String(parent.open);
  const popover = (element as HTMLButtonElement).popoverTargetElement;
  const native = popover ? String(popover.matches(':popover-open')) : undefined;
  // Many pages set the attribute only while a pop-up is open.
  const opensSomething = role === 'combobox' || (aria(element, 'haspopup') ?? 'false') !== 'false';
  return aria(element, 'expanded') ?? native ?? (opensSomething ? 'false' : undefined);
}

function level(element: Element, role: string): string | undefined {
  return aria(element, 'level') ?? /^h([1-6])$/.exec(element.localName)?.[1] ?? (role === 'heading' ? '2' : undefined);
}

import { computeAccessibleName, getRole } from 'dom-accessibility-api';
import { type Root, closest, selectDeep } from '../dom';
import { isChecked, isEnabled, whyNotRendered } from '../state';
import { collapse, matcher, parseTextMatch } from '../text';
import { registerStrategy } from './registry';

const STATES: Record<string, (element: Element) => string> = {
  checked: (element) => String(isChecked(element) ?? false),
  disabled: (element) => String(!isEnabled(element)),
  expanded: (element) => element.getAttribute('aria-expanded') ?? 'false',
  pressed: (element) => element.getAttribute('aria-pressed') ?? 'false',
  selected: (element) =>
    element.getAttribute('aria-selected') ?? String((element as HTMLOptionElement).selected === true),
  level: (element) => element.getAttribute('aria-level') ?? /^h([1-6])$/.exec(element.localName)?.[1] ?? '',
};
const ATTRIBUTE =
  /^\s*\[\s*(\w+)\s*(?:=\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\]|\\.)+\/[imsu]*|[^\]]*?))?\s*\]/s;

registerStrategy('role', find, (root) =>
  selectDeep(root, '*').flatMap((element): [string, Element][] =>
    roleOf(element) ? [[roleValue(element), element]] : [],
  ),
);

export function roleOf(element: Element): string | null {
  // ARIA gives a password field no role, but testers look for it among the text boxes.
  return (
    getRole(element) ??
    (element.localName === 'input' && (element as HTMLInputElement).type === 'password' ? 'textbox' : null)
  );
}

export function nameOf(element: Element): string {
  const name = collapse(computeAccessibleName(element, { computedStyleSupportsPseudoElements: true }));
  return name || collapse(element.getAttribute('placeholder') ?? '');
}

/** What follows `role=` to find this element. */
export function roleValue(element: Element): string {
  const name = nameOf(element);
  return `${roleOf(element)}${name ? `[name=${JSON.stringify(name)}]` : ''}`;
}

function find(value: string, root: Root): Element[] {
  const role = /^\s*([a-z-]+)/.exec(value);
  if (!role) throw new Error('it must start with a role in lower case, as in role=button[name="Save"]');
  const tests = parseAttributes(value.slice(role[0].length));
  return selectDeep(root, '*').filter(
    (element) => roleOf(element) === role[1] && tests.every((test) => test(element)) && isExposed(element),
  );
}

function isExposed(element: Element): boolean {
  return !whyNotRendered(element) && !closest(element, '[aria-hidden=true]');
}

function parseAttributes(source: string): ((element: Element) => boolean)[] {
  const tests: ((element: Element) => boolean)[] = [];
  for (let rest = source; rest.trim() !== '';) {
    const attribute = ATTRIBUTE.exec(rest);
    if (!attribute) throw new Error(`cannot read ${rest.trim()}; write it as in role=button[name="Save"]`);
    const [whole, key = '', wanted = 'true'] = attribute;
    const read = key === 'name' ? nameOf : Object.hasOwn(STATES, key) ? STATES[key] : undefined;
    if (!read) throw new Error(`[${key}] is not one of name, ${Object.keys(STATES).join(', ')}`);
    const matches = matcher(parseTextMatch(wanted));
    tests.push((element) => matches(read(element)));
    rest = rest.slice(whole.length);
  }
  return tests;
}

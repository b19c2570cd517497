import { isExposed } from '../aria/exposure';
import { mayBeNamed, nameOf } from '../aria/name';
import { candidatesFor, roleOf } from '../aria/role';
import { STATES } from '../aria/states';
import { canonical, isRole } from '../aria/vocabulary';
import { type Root, selectDeep } from '../dom';
import { collapse, matcher, parseTextMatch } from '../text';
import { registerStrategy, sampled } from './registry';

export { nameOf, roleOf };

type Test = (element: Element) => boolean;

const ATTRIBUTE =
  /^\s*\[\s*(\w+)\s*(?:=\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\]|\\.)+\/[imsu]*|[^\]]*?))?\s*\]/s;

registerStrategy('role', find, (root) =>
  sampled(selectDeep(root, '*'), roleOf).map((element) => [roleValue(element), element]),
);

/** What follows `role=` to find this element. */
function roleValue(element: Element): string {
  const name = nameOf(element);
  return `${roleOf(element)}${name ? `[name=${JSON.stringify(name)}]` : ''}`;
}

function find(value: string, root: Root): Element[] {
  const word = /^\s*([a-z-]+)/.exec(value);
  if (!word) throw new Error('it must start with a role in lower case, as in role=button[name="Save"]');
  const role = canonical(word[1]!);
  const tests = [hasRole(role), ...parseAttributes(value.slice(word[0].length), role), isExposed];
  return selectDeep(root, candidatesFor(role)).filter((element) => tests.every((test) => test(element)));
}

/** A role that ARIA does not know is a page's own word, which only the attribute can have. */
function hasRole(role: string): Test {
  if (isRole(role)) return (element) => roleOf(element) === role;
  return (element) => element.getAttribute('role')?.trim().split(/\s+/)[0] === role;
}

function parseAttributes(source: string, role: string): Test[] {
  const tests: Test[] = [];
  for (let rest = source; rest.trim() !== '';) {
    const attribute = ATTRIBUTE.exec(rest);
    if (!attribute) throw new Error(`cannot read ${rest.trim()}; write it as in role=button[name="Save"]`);
    const [whole, key = '', wanted] = attribute;
    tests.push(key === 'name' ? hasName(wanted) : hasState(key, wanted ?? 'true', role));
    rest = rest.slice(whole.length);
  }
  return tests;
}

function hasName(wanted: string | undefined): Test {
  if (wanted === undefined) throw new Error('[name] needs a value, as in [name="Save"]');
  const match = parseTextMatch(wanted);
  const matches = matcher(match);
  const name = typeof match === 'string' ? collapse(match) : undefined;
  return (element) => (name === undefined || mayBeNamed(element, name)) && matches(nameOf(element));
}

function hasState(key: string, wanted: string, role: string): Test {
  const state = Object.hasOwn(STATES, key) ? STATES[key] : undefined;
  if (!state) throw new Error(`[${key}] is not one of name, ${Object.keys(STATES).join(', ')}`);
  const match = parseTextMatch(wanted);
  const matches = matcher(match);
  // A value that nothing can have would let every check for absence pass.
  if (state.values && !state.values.some(matches))
    throw new Error(`[${key}] must be one of ${state.values.join(', ')}`);
  if (!state.values && typeof match === 'string' && !/^\s*[1-9]\d*\s*$/.test(match))
    throw new Error(`[${key}] must be a number from 1, as in [${key}=2]`);
  return (element) => {
    const value = state.read(element, role);
    return value !== undefined && matches(value);
  };
}

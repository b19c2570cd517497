// The fields of a page object, read from an instance. Locators are lazy, so no page need be open.
import { subjectOf } from '../browser/context/subject.js';
import type { Target } from '../browser/context/target.js';
import { EACH_ITEM } from '../injected/protocol.js';
import { ComponentList } from './component-list.js';
import { Component } from './component.js';

export interface Field {
  /** From the page, as in `['header', 'cartLink']`. */
  names: string[];
  /** The page or component that has it. */
  owner: object;
  /** A locator, a component, or one item of a list of components. */
  value: object;
  kind: 'locator' | 'component' | 'list';
  /** In its query, `EACH_ITEM` stands for the items of the lists on the way. A list's own ends with that. */
  target: Target;
  /** The locator as written, with all that leads to it. */
  locator: string;
  /** The field of the component that it is in. */
  parent?: Field;
}

export const LAZY_METHODS = 'find frame component components filter first last nth or row cell form table'.split(' ');
// A component may hold its own kind, as a tree does.
const MOST_DEPTH = 4;

/** Also those of its components, each after the field that holds it. Getters count as fields. */
export function fieldsOf(owner: object, parent?: Field): Field[] {
  if ((parent?.names.length ?? 0) >= MOST_DEPTH) return [];
  return membersOf(owner).flatMap(([name, member]) => {
    const value: unknown = member instanceof ComponentList ? member.nth(EACH_ITEM) : member;
    const subject = subjectOf(value);
    if (subject?.kind !== 'elements') return [];
    const kind = member instanceof ComponentList ? 'list' : value instanceof Component ? 'component' : 'locator';
    const names = [...(parent?.names ?? []), name];
    const locator = subject.path!.replaceAll(`.nth(${EACH_ITEM})`, '');
    const field: Field = { names, owner, value: value as object, kind, target: subject.target, locator, parent };
    return [field, ...(kind === 'locator' ? [] : fieldsOf(value as object, field))];
  });
}

function membersOf(owner: object): [string, unknown][] {
  const members = new Map<string, unknown>(Object.entries(owner));
  for (
    let type = Object.getPrototypeOf(owner) as object | null;
    type;
    type = Object.getPrototypeOf(type) as object | null
  )
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(type)))
      if (descriptor.get && !members.has(name) && onlyLocates(descriptor.get)) members.set(name, valueOf(owner, name));
  if (owner instanceof Component) members.delete('root');
  return [...members];
}

/** A getter that does anything else, such as reading the page, must not be called. */
function onlyLocates(getter: () => unknown): boolean {
  const code = String(getter)
    .replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`/g, '')
    .replace(/^[^{]*\{/, '');
  const calls = [...code.matchAll(/(new )?([\w$]+)\(/g)].filter(([, isNew]) => !isNew);
  return !code.includes('[native code]') && calls.every(([, , name]) => LAZY_METHODS.includes(name!));
}

function valueOf(owner: object, getter: string): unknown {
  try {
    return Reflect.get(owner, getter);
  } catch {
    return undefined;
  }
}

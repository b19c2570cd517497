// What each field of a form is called.
import { isGenerated, isMadeUp } from '../../support/generated';
import { referencedBy } from '../aria/references';
import { lineage } from '../dom';
import { wordsIn } from './blocks';
import { faceOf } from './face';
import type { Field, Parts } from './fields';
import { groupLabel, labelOf, looseLabelIn } from './labels';
import { GROUPS, hostsOf, isWithin, textInputsIn } from './relations';
import { isMarkedAsTwin } from './twins';

export interface Names {
  /** Unique in its form: the keys of its groups, and its own. */
  path: string[];
  /** Other ways to name it: for each, the names that every level goes by. */
  aliases: string[][][];
}

type Text = string | null | undefined;

export function nameFields(all: Parts[], root: Element): Field[] {
  const taken = new Set<string>();
  const isStray = ({ controls }: Parts) => isMarkedAsTwin(controls[0]!);
  // A twin must not take the key of a field that people see.
  for (const parts of [...all.filter((each) => !isStray(each)), ...all.filter(isStray)])
    Object.assign(parts, namesOf(parts, all, root, taken));
  return all as Field[];
}

function namesOf(field: Parts, all: Parts[], root: Element, taken: Set<string>): Names {
  const { controls, kind } = field;
  const control = controls[0]!;
  const around = lineage(control);
  const groups = around
    .slice(1, Math.max(1, around.indexOf(root)))
    .filter((each) => each.matches(GROUPS) && controls.every((one) => isWithin(one, each)));
  const everyGroup = levelsOf(groups);
  const isSet = kind === 'radios' || kind === 'checkboxes';
  const isAlone = (group: Element) =>
    all.every((other) => other === field || isMarkedAsTwin(other.controls[0]!) || !isWithin(other.controls[0]!, group));
  // The legend over a set of choices is its label.
  const isCaption = groups[0] && (isSet || sharesLabel(groups[0], control)) && isAlone(groups[0]);
  const caption = isCaption ? groups.shift() : undefined;
  const label = isSet ? caption && groupLabel(caption) : ownLabel(field, groups[0]);
  const outer = levelsOf(groups);
  const parts = partsOf(nameOf(field, label));
  const { own, others } = keysOf(field, parts.at(-1), label);
  const levels = parts.length > 1 ? parts.slice(0, -1).map((part) => [part]) : outer;
  const pathFor = (key: string) => [...levels.map(([first]) => first!), key];
  let path = (own.length > 0 ? own.slice(0, 2) : ['field']).map(pathFor).find((each) => !taken.has(each.join('\n')));
  for (let count = 2; !path || taken.has(path.join('\n')); count++) path = pathFor(`${own[0] ?? 'field'}${count}`);
  taken.add(path.join('\n'));
  const last = [...own, ...others];
  const ofTwins = field.twins.map((twin) => partsOf(twin.getAttribute('name')).map((part) => [part]));
  return {
    path,
    aliases: [
      [...levels, last],
      [...(isSet ? outer : everyGroup), last],
      ...ofTwins.filter(({ length }) => length > 0),
    ],
  };
}

/** A widget with a label of its own keeps that as its key, unless screen readers are given the twin as the field. */
function nameOf({ kind, controls, twins }: Parts, label: Text): Text {
  const isNameless = !label && kind !== 'text' && !controls[0]!.hasAttribute('placeholder');
  const isPreferred = (twin: Element) =>
    isNameless ||
    (!label && twin.matches('select')) ||
    twin.matches('select:not([aria-hidden=true], [aria-hidden=true] *)');
  const host = (controls[0]!.getRootNode() as Partial<ShadowRoot>).host;
  const holders = [controls[0], ...twins.filter(isPreferred), isNameless ? host : undefined];
  return holders.map((each) => each?.getAttribute('name')).find((name) => name && !isMadeUp(name));
}

function ownLabel(field: Parts, group?: Element): Text {
  const control = field.controls[0]!;
  if (field.kind === 'checkbox') return labelOf(control) ?? (control.matches('[role]') ? wordsIn(control) : undefined);
  const face = field.kind === 'combobox' ? faceOf(field) : control;
  const label = labelOf(control, face, group && referencedBy(group, 'aria-labelledby')) ?? labelOf(control, face);
  // As in "Volume: 30".
  return field.kind === 'range' || field.kind === 'stepper' ? label?.replace(/:\s*\D?\d.*$/, '') : label;
}

/** `own` may be the field's key, the first of them best, whereas `others` are only understood. */
function keysOf(field: Parts, name: Text, label: Text): { own: string[]; others: string[] } {
  const control = field.controls[0]!;
  const id = control.getAttribute('id') ?? '';
  const inner = field.kind === 'combobox' ? textInputsIn(control) : [];
  const borrowed = label ?? [...field.twins, ...inner].map((each) => labelOf(each, control)).find(Boolean);
  const own = names(name, borrowed, control.getAttribute('placeholder'), isGenerated(id) ? undefined : id);
  const loose = borrowed ? [] : names(undefined, looseLabelIn(field.wrappers, control));
  const otherNames = [control, ...inner, ...hostsOf(field)].flatMap((each) => each.getAttribute('name') ?? []);
  return { own: [...own, ...loose], others: [...otherNames, ...names(undefined, id)] };
}

function sharesLabel(group: Element, control: Element): boolean {
  return referencedBy(group, 'aria-labelledby').some((each) => referencedBy(control, 'aria-labelledby').includes(each));
}

function levelsOf(groups: Element[]): string[][] {
  return groups
    .map((group) => names(group.getAttribute('name'), groupLabel(group)))
    .filter(({ length }) => length > 0)
    .reverse();
}

function partsOf(name: Text): string[] {
  return name?.match(/[^[\].]+/g) ?? [];
}

/** The name as it is, then each text as a key and as it is. */
function names(name: Text, ...texts: Text[]): string[] {
  const all = new Set([name, ...texts.flatMap((text) => [text && toKey(text), text])]);
  return [...all].filter((each): each is string => Boolean(each?.trim()));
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

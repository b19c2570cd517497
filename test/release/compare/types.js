// Lists the ways in which today's types break a program written against the released ones.
// What users get from us may narrow, and what they give us may widen. Nothing may go.
import { isDeepStrictEqual } from 'node:util';
import { ALLOWED_UNIONS, EXTENDED_CLASSES } from '../promises.js';

const OPPOSITE = { get: 'give', give: 'get' };

const partsOf = (shape) => (shape.kind === 'union' ? shape.parts : [shape]);
const isReference = (shape) => typeof shape === 'string' && shape.startsWith('#');
const isLiteral = (shape) => typeof shape === 'string' && /^["\d]/.test(shape);

export function typeBreaks(released, current) {
  const comparison = new Comparison(released.table, current.table);
  const breaks = [];
  for (const [title, old] of Object.entries(released.values)) {
    if (title in current.values) breaks.push(...comparison.shapes(old, current.values[title], 'get', title));
    else breaks.push(`${title} is gone`);
  }
  for (const [title, old] of Object.entries(released.types)) {
    const now = current.types[title];
    if (!now) {
      breaks.push(`${title} is gone`);
      continue;
    }
    breaks.push(...comparison.generics(old.generics, now.generics, title));
    for (const way of comparison.waysOf(old.type)) breaks.push(...comparison.shapes(old.type, now.type, way, title));
  }
  return [...new Set(breaks)];
}

/** Each method gives a list of breaks. `way` is what users do with such a value: `get` or `give`. */
class Comparison {
  #released;
  #current;
  #verdicts = new Map();
  #uses = new Set();

  constructor(released, current) {
    this.#released = released;
    this.#current = current;
  }

  /** How the released values use this type. */
  waysOf(shape) {
    const isUsed = (way) => partsOf(shape).every((part) => this.#uses.has(`${way} ${JSON.stringify(part)}`));
    const ways = ['get', 'give'].filter(isUsed);
    return ways.length > 0 ? ways : ['get'];
  }

  shapes(old, now, way, at) {
    const [oldParts, newParts] = [partsOf(old), partsOf(now)];
    for (const part of oldParts) this.#uses.add(`${way} ${JSON.stringify(part)}`);
    if (way === 'give')
      return oldParts.flatMap((part) => closest(newParts.map((each) => this.#part(part, each, way, at))));
    // Users compare with a literal, and override a method that may give nothing.
    const lost = oldParts.filter((part) => (isLiteral(part) || part === 'void') && !newParts.includes(part));
    return [
      ...lost.map((part) => `${at} is no longer ${part}`),
      ...newParts.flatMap((part) => closest(oldParts.map((each) => this.#part(each, part, way, at)))),
    ];
  }

  generics(old = [], now = [], at) {
    if (now.length < old.length) return [`${at} has lost a type parameter`];
    return now.flatMap(({ limit, fallback }, index) => {
      const before = old[index];
      const where = `${at}, type parameter ${index + 1},`;
      if (!fallback && (!before || before.fallback)) return [`${where} needs a default`];
      if (!before) return [];
      const defaults = before.fallback ? this.shapes(before.fallback, fallback, 'get', `${where} by default`) : [];
      return [...this.shapes(before.limit, limit, 'give', where), ...defaults];
    });
  }

  #part(old, now, way, at) {
    if (isReference(old) && isReference(now)) return this.#entries(old, now, way, at);
    if (way === 'get' ? fits(now, old) : fits(old, now)) return [];
    if (old.kind === 'generic' && now.kind === 'generic' && old.args.length <= now.args.length) {
      const inArguments = old.args.flatMap((each, index) => this.shapes(each, now.args[index], way, at));
      return [...this.#part(old.of, now.of, way, at), ...inArguments];
    }
    if (old.kind === 'intersection' && now.kind === 'intersection')
      return old.parts.flatMap((part) => closest(now.parts.map((each) => this.#part(part, each, way, at))));
    return [way === 'get' ? `${at} may now be ${show(now)}` : `${at} no longer takes ${show(old)}`];
  }

  #entries(oldId, newId, way, at) {
    const [old, now] = [this.#released[oldId], this.#current[newId]];
    const isNamed = !/^#\d/.test(oldId);
    const key = `${oldId} ${newId} ${way} ${isNamed ? '' : at}`;
    if (!this.#verdicts.has(key)) {
      // A type that refers to itself is sound unless something else in it is not.
      this.#verdicts.set(key, []);
      // Users make no instance of a class by themselves: what they give is one that they got.
      const breaks = this.#entry(old, now, old.isClass ? 'get' : way, isNamed ? oldId.slice(1) : at);
      this.#verdicts.set(key, [...new Set(breaks)]);
    }
    return this.#verdicts.get(key);
  }

  #entry(old, now, way, at) {
    if (old.kind !== now.kind || (way === 'give' && now.isClass)) return [`${at} is another kind of type`];
    if (old.kind === 'computed')
      return Object.entries(old.cases).flatMap(([name, shape]) =>
        name in now.cases ? this.shapes(shape, now.cases[name], way, at) : [`${at} has lost the case "${name}"`],
      );
    return [
      ...(now.isAbstract && !old.isAbstract ? [`${at} has become abstract`] : []),
      ...this.#members(old.members ?? {}, now.members ?? {}, way, at),
      ...(old.indexes ?? []).flatMap((shape, index) => this.shapes(shape, now.indexes?.[index] ?? 'closed', way, at)),
      ...this.#overloads(old.calls, now.calls, way, `${at}()`),
      ...this.#overloads(old.constructors, now.constructors, way, `new ${at}()`),
    ];
  }

  #members(old, now, way, owner) {
    const isExtended = EXTENDED_CLASSES.includes(owner.replace('typeof ', ''));
    const breaks = [];
    for (const [name, { isOptional }] of Object.entries(now)) {
      if (Object.hasOwn(old, name)) continue;
      if (isExtended) breaks.push(`${owner}.${name} is new, and may clash with a member of a subclass`);
      else if (way === 'give' && !isOptional) breaks.push(`${owner}.${name} is new and required`);
    }
    for (const [name, before] of Object.entries(old)) {
      if (before.isHidden) continue;
      // The optional members of such a class are there for subclasses to set.
      const memberWay = isExtended && before.isOptional ? 'give' : way;
      const after = Object.hasOwn(now, name) ? now[name] : undefined;
      breaks.push(...this.#member(before, after, memberWay, `${owner}.${name}`));
    }
    return breaks;
  }

  #member(old, now, way, at) {
    if (!now || now.isHidden) return [`${at} is gone`];
    if (at in ALLOWED_UNIONS && isDeepStrictEqual(now.type.parts?.toSorted(), ALLOWED_UNIONS[at])) return [];
    if (way === 'give' && old.isOptional && !now.isOptional) return [`${at} has become required`];
    if (way === 'get' && !old.isReadonly && now.isReadonly) return [`${at} has become read-only`];
    return this.shapes(old.type, now.type, way, at);
  }

  #overloads(old = [], now = [], way, at) {
    if (old.length > 0 && now.length === 0) return [`${at} is gone`];
    return old.flatMap((signature) => closest(now.map((each) => this.#signature(signature, each, way, at))));
  }

  #signature(old, now, way, at) {
    const [oldParameters = [], newParameters = []] = [old.parameters, now.parameters];
    const [oldRequired = 0, newRequired = 0] = [old.required, now.required];
    if (way === 'get' && newRequired > oldRequired) return [`${at} requires more arguments`];
    if (newParameters.length < oldParameters.length || (old.hasRest && !now.hasRest))
      return [`${at} has lost a parameter`];
    return [
      ...this.generics(old.generics, now.generics, at),
      ...oldParameters.flatMap((shape, index) =>
        this.shapes(shape, newParameters[index], OPPOSITE[way], `${at}, argument ${index + 1},`),
      ),
      ...this.shapes(old.result, now.result, way, `the result of ${at}`),
    ];
  }
}

/** Of several candidates one must fit. If none does, the nearest tells why. */
function closest(verdicts) {
  return verdicts.toSorted((a, b) => a.length - b.length)[0];
}

function fits(narrow, wide) {
  if (wide === 'unknown' || narrow === 'never') return true;
  if (typeof narrow !== 'string') return false;
  if (narrow === wide) return true;
  if (wide === 'string') return /^["`]/.test(narrow);
  if (wide === 'number') return /^-?\d/.test(narrow);
  return wide === 'ReadonlyArray' && narrow === 'Array';
}

function show(shape) {
  if (typeof shape === 'string') return shape.replace(/^#\d+$/, 'an object or function').replace('#', '');
  if (shape.kind === 'generic') return `${show(shape.of)}<${shape.args.map(show).join(', ')}>`;
  return shape.parts.map(show).join(shape.kind === 'union' ? ' | ' : ' & ');
}

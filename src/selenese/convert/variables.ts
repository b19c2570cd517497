// Gives Selenese variables their places and types. Each pass over the tests goes by what the one before it saw.
import { groupBy } from '../../report/group.js';
import { comment } from './code.js';
import { commonType, member, notNative, type Type, typeText, type Value } from './values.js';

/** The method that is being written. */
export interface Place {
  readonly name: string;
  readonly isHelper: boolean;
  /** The open blocks, as a path. */
  readonly block: string;
  readonly selenium: string;
}

interface Use {
  method: string;
  isHelper: boolean;
  block: string;
  isWrite: boolean;
}

/** `const` and `let` are declared by their first write, and `hoisted` at the top of the method. */
type Binding = 'unused' | 'const' | 'let' | 'hoisted' | 'shared';

/** Windows, frames and dialogs have such a name, which no cell can reach. */
const isOwn = (name: string) => name.startsWith('\0');

export class Variables {
  /** These stay in `selenium.variables`, since a command of `selenium` needs them. */
  readonly #stored = new Set<string>();
  #areAllStored = false;
  readonly #types = new Map<string, Type>();
  readonly #compared = new Set<string>();
  /** Some test reads these without having written them. */
  readonly #unset = new Set<string>();
  /** By name, then by method. */
  #bindings = new Map<string, Map<string, Binding>>();
  #uses = new Map<string, Use[]>();
  /** Each method with each variable that it has used. */
  readonly #seen = new Set<string>();
  readonly #readByHelpers = new Set<string>();
  #lastState = '';

  /** `lastsBetweenTests`: the tests are a suite that shares its variables. */
  constructor(
    private readonly nameFor: (name: string, isShared: boolean) => string,
    private readonly lastsBetweenTests: boolean,
  ) {}

  /** Leaves these to `selenium`. */
  store(names: Iterable<string> | 'all'): void {
    if (names === 'all') this.#areAllStored = true;
    else for (const name of names) this.#stored.add(name);
  }

  /** Whether a command before this one has given it a value. */
  has(name: string): boolean {
    return this.#uses.has(name);
  }

  /** A command of `selenium` gives it a value. */
  noteStored(name: string): void {
    this.#stored.add(name);
    if (!this.has(name)) this.#uses.set(name, []);
  }

  read(name: string, place: Place, isCompared = false): Value {
    if (!this.has(name)) notNative();
    if (this.#isStored(name)) return { code: member(`${place.selenium}.variables`, name), type: 'unknown' };
    if (isCompared) this.#compared.add(name);
    if (place.isHelper) this.#readByHelpers.add(name);
    this.#note(name, place, false);
    return { code: this.#codeOf(name, place.name), type: this.#unset.has(name) ? 'unknown' : this.#types.get(name)! };
  }

  mayBeUnset(name: string): boolean {
    return this.#unset.has(name);
  }

  /** Takes the methods of one test, when the pass has written them all. */
  noteUnset(methods: Set<string>): void {
    for (const name of this.#readByHelpers) {
      const uses = this.#uses.get(name)?.filter(({ method }) => methods.has(method)) ?? [];
      if (uses.length > 0 && !uses.some(({ isWrite }) => isWrite)) this.#unset.add(name);
    }
  }

  /** Gives the statement, if one is needed. */
  write(name: string, { code, type, isLiteral }: Value, place: Place): string[] {
    const isFirst = !this.#seen.has(`${place.name} ${name}`);
    this.#note(name, place, true);
    if (this.#isStored(name)) return [`${member(`${place.selenium}.variables`, name)} = ${code};`];
    const widest = commonType([this.#types.get(name) ?? type, type]);
    this.#types.set(name, widest);
    const binding = this.#bindings.get(name)?.get(place.name);
    if (binding === 'unused')
      return [
        code.startsWith('await ')
          ? `${code};`
          : isLiteral
            ? comment(`Never used: ${name} = ${code}`).join(' ')
            : `void (${code});`,
      ];
    const own = this.#codeOf(name, place.name);
    if (!isFirst || (binding !== 'const' && binding !== 'let')) return [`${own} = ${code};`];
    // A constant would get the type of its one value, and a comparison with another would not compile.
    const needsType =
      (widest === 'unknown' && type !== 'unknown') || (binding === 'const' && isLiteral && this.#compared.has(name));
    return [`${binding} ${own}${needsType ? `: ${typeText(widest)}` : ''} = ${code};`];
  }

  /** The names and types that are to be declared at the top of a method or, without one, outside all. */
  declarations(method?: string): [name: string, type: Type][] {
    return [...this.#bindings]
      .filter(([, bindings]) => (method ? bindings.get(method) === 'hoisted' : [...bindings.values()][0] === 'shared'))
      .map(([name]) => [this.nameFor(name, !method), this.#types.get(name)!]);
  }

  /** Gives whether another pass would write the same. */
  endPass(): boolean {
    const real = [...this.#uses].filter(([name]) => !this.#isStored(name));
    this.#bindings = new Map(real.map(([name, uses]) => [name, bindingsOf(uses)]));
    this.#uses = new Map();
    this.#seen.clear();
    const facts = real.map(([name]) => [
      name,
      [...this.#bindings.get(name)!],
      typeText(this.#types.get(name) ?? 'unknown'),
    ]);
    const [before, now] = [
      this.#lastState,
      JSON.stringify([facts, this.#stored.size, this.#areAllStored, this.#compared.size, this.#unset.size]),
    ];
    this.#lastState = now;
    return before === now;
  }

  #isStored(name: string): boolean {
    return !isOwn(name) && (this.#areAllStored || this.#stored.has(name));
  }

  #note(name: string, { name: method, isHelper, block }: Place, isWrite: boolean): void {
    if (!this.has(name)) this.#uses.set(name, []);
    this.#seen.add(`${method} ${name}`);
    this.#uses.get(name)!.push({ method, isHelper, block, isWrite });
  }

  #codeOf(name: string, method: string): string {
    // The first pass knows no places, and its code is thrown away.
    const binding = this.#bindings.get(name)?.get(method);
    if (binding === undefined) return 'unplaced';
    const own = this.nameFor(name, binding === 'shared');
    return binding === 'shared' && !this.lastsBetweenTests ? `this.${own}` : own;
  }
}

function bindingsOf(uses: Use[]): Map<string, Binding> {
  const byMethod = groupBy(uses, ({ method }) => [method]);
  const isRead = (some: Use[]) => some.some(({ isWrite }) => !isWrite);
  const own = byMethod.map((some): [string, Binding] => {
    const [first] = some;
    const { method } = first;
    if (!isRead(some)) return [method, 'unused'];
    if (!first.isWrite || !some.every(({ block }) => block.startsWith(first.block))) return [method, 'hoisted'];
    return [method, some.some((use) => use.isWrite && use !== first) ? 'let' : 'const'];
  });
  const mayPassOn = uses.some(({ isHelper }) => isHelper) || own.some(([, binding]) => binding === 'hoisted');
  const isShared = byMethod.length > 1 && isRead(uses) && mayPassOn;
  return new Map(own.map(([method, binding]) => [method, isShared ? 'shared' : binding]));
}

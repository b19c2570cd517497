import { SetupError } from '../support/errors.js';
import { nearest } from '../support/nearest.js';
import { noteSecrets } from './sensitive.js';
import { expandTemplate } from './template.js';
import { type Tree, UnusableError, cycle, fieldsOf, hasVariables, resolveEach, textOf } from './tree.js';

/** The variables of one variant: its `let` macros, then the environment. Each is resolved on first use. */
export class Variables {
  readonly #macros: ReadonlyMap<string, Tree>;
  readonly #resolved = new Map<string, string>();

  constructor(macros: Tree | undefined) {
    this.#macros = fieldsOf(macros);
  }

  /** Every macro whose own variables are set. */
  macros(): Record<string, string> {
    return resolveEach(this.#macros.keys(), (name) => this.#value(name, '', [])).usable;
  }

  text(tree: Tree, trail: readonly string[] = []): string {
    if (!hasVariables(tree)) return textOf(tree);
    return expandTemplate(textOf(tree), tree.at, (name, fallback) => this.#value(name, tree.at, trail, fallback));
  }

  /** The tree as plain data. A key whose value is `${NAME:-}` is left out when that gives nothing. */
  expand(tree: Tree): unknown {
    const { value } = tree;
    if (Array.isArray(value)) return value.map((item) => this.expand(item));
    if (!(value instanceof Map)) return typeof value === 'string' ? this.text(tree) : value;
    const fields = [...value].filter(([, item]) => !this.isOmitted(item));
    return Object.fromEntries(fields.map(([key, item]) => [key, this.expand(item)]));
  }

  isOmitted(tree: Tree): boolean {
    return hasVariables(tree) && /:-\}+$/.test(textOf(tree)) && this.text(tree) === '';
  }

  #value(name: string, at: string, trail: readonly string[], fallback?: () => string): string {
    // "URL": "${URL:-…}" reads the environment, which is how a macro lets itself be overridden.
    const macro = trail.at(-1) === name ? undefined : this.#macros.get(name);
    const fromEnvironment = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    const found = macro ? this.#macro(name, macro, at, trail) : fromEnvironment;
    const value = !found && fallback ? fallback() : found;
    if (value === undefined) throw this.#missing(name, at, trail);
    noteSecrets(name, value);
    return value;
  }

  #macro(name: string, macro: Tree, at: string, trail: readonly string[]): string {
    if (trail.includes(name)) throw new SetupError(`${at}: The "let" macros form a cycle: ${cycle(trail, name)}.`);
    const value = this.#resolved.get(name) ?? this.text(macro, [...trail, name]);
    this.#resolved.set(name, value);
    return value;
  }

  #missing(name: string, at: string, trail: readonly string[]): SetupError {
    if (trail.at(-1) === name) {
      return new UnusableError(
        `${at}: The "let" macros form a cycle: ${name} -> ${name}, and the environment has no ${name}.`,
      );
    }
    const guess = nearest(name, [...this.#macros.keys(), ...Object.keys(process.env)]);
    const advice = `Set it in the environment, .env or "let", or write \${${name}:-default}.`;
    return new UnusableError(
      `${at}: The variable ${name} is not set. ${guess ? `Did you mean ${guess}? ` : ''}${advice}`,
    );
  }
}

// The method that is being written: where in it we are, and what its cells stand for there.
import type { Dialect, Script } from '../model.js';
import { substitute } from '../variables.js';
import { lowered, quote, template } from './code.js';
import { translate } from './expression.js';
import { nativeLocatorIn } from './locators.js';
import type { PageObject } from './page-objects.js';
import type { TestGroup } from './test-group.js';
import { asNumber, asString, notNative, typeText, type Value } from './values.js';
import type { Place } from './variables.js';

export class Method implements Place {
  readonly isHelper: boolean;
  block = '/';
  /** The variables that hold the selected window, if it is not the main one, and the selected frames. */
  selected: { window?: string; frames: string[] } = { frames: [] };
  page?: PageObject;
  /** The variables for `browser`, `selenium` and page objects, each with its declaration. */
  readonly #locals = new Map<string, string[]>();

  constructor(
    readonly group: TestGroup,
    readonly script: Script,
    readonly name: string,
    readonly dialect: Dialect,
    caller?: Method,
  ) {
    this.isHelper = caller !== undefined;
    this.page = caller?.page;
  }

  get isOnMainPage(): boolean {
    return this.selected.window === undefined && this.selected.frames.length === 0;
  }

  get browser(): string {
    if (this.group.fallbacks.hasSelection(this.script)) notNative();
    this.#locals.set('browser', ['const { browser } = this;']);
    return 'browser';
  }

  get selenium(): string {
    this.#locals.set('selenium', ['const { selenium } = this.browser;']);
    this.group.pass.usersOfSelenium.add(this.name);
    return 'selenium';
  }

  get window(): string {
    const { window } = this.selected;
    return window === undefined ? this.browser : this.read(window).code;
  }

  get scope(): string {
    const frame = this.selected.frames.at(-1);
    return frame === undefined ? this.window : this.read(frame).code;
  }

  /** An import, or a helper function. */
  use(name: string): string {
    this.group.pass.needs.add(name);
    return name;
  }

  expect(subject: string): string {
    return `${this.use('expect')}(${subject})`;
  }

  read(name: string): Value {
    return this.group.variables.read(name, this);
  }

  write(name: string, value: Value): string[] {
    return this.group.variables.write(name, value, this);
  }

  /** A cell with its variables put in. */
  text(cell: string): string {
    return asString(this.value(cell));
  }

  /** As `text`, except that a cell with nothing but a variable keeps its type. */
  value(cell: string): Value {
    const script = this.dialect === 'ide' ? undefined : /^javascript\{(.*)\}$/s.exec(cell)?.[1];
    // Core puts no variables into such a cell.
    if (script !== undefined) return script.includes('${') ? notNative() : this.expression(script);
    const parts = [''];
    let last: Value | undefined;
    cell.split(/\$\{([^{}]+)\}/).forEach((part, at) => {
      const isFixed = at % 2 === 0 || /^(nbsp|space|KEY_\w+)$/.test(part);
      if (isFixed) parts[parts.length - 1] += at % 2 === 0 ? part : substitute(`\${${part}}`, {});
      else parts.push((last = this.#inserted(part)).code, '');
    });
    if (last && parts.length === 3 && parts[0] === '' && parts[2] === '') return last;
    return { code: template(parts), type: 'string', isLiteral: !last };
  }

  /** In a table, `${name}` is pasted into a script as text. Elsewhere it stands for its value. */
  expression(source: string, isPasted = this.dialect === 'core' || this.dialect === 'katalon'): Value {
    const read = (name: string) => this.group.variables.read(name, this, /[=!]=/.test(source));
    // Text that is pasted outside quotes is nearly always a number, which is certain only beside another.
    const isArithmetic =
      /^(\$\{\w+\}|[\d\s.()<>=!&|+*/%;-])+$/.test(source) && /[\d<>*/%-]/.test(source.replace(/\$\{\w+\}/g, ''));
    return translate(source, {
      inserted(name) {
        const value = read(name);
        if (!isPasted || value.type === 'number' || value.type === 'boolean') return value;
        return isArithmetic ? { code: asNumber(value), type: 'number' } : notNative();
      },
      named: (name) => (this.dialect === 'ide' ? notNative() : read(name)),
      quoted: (text) => (this.dialect === 'ide' ? notNative() : { code: this.text(text), type: 'string' }),
    });
  }

  /** All that a locator matches. */
  matches(cell: string): string {
    return this.#find(cell, '');
  }

  /** Selenese takes the first match. */
  element(cell: string): string {
    return this.#find(cell, cell.startsWith('id=') ? '' : '.first()');
  }

  /** What must stand above the statements. */
  head(): string[] {
    const hoisted = this.group.variables
      .declarations(this.name)
      .map(([name, type]) => `let ${name}!: ${this.group.typeName(type)};`);
    return [...this.#locals.values(), hoisted].flat();
  }

  #inserted(path: string): Value {
    const name = /^env\.(\w+)$/.exec(path)?.[1];
    if (name) return { code: `${this.use('env')}(${quote(name)})`, type: 'string' };
    // As in Selenese, one without a value stays as it is written.
    if (this.group.variables.mayBeUnset(path))
      return { code: `${this.read(path).code} ?? ${quote(`\${${path}}`)}`, type: 'unknown' };
    const value = this.group.variables.has(path) ? this.read(path) : this.expression(`\${${path}}`, false);
    return /^(Browser|Scope|Dialog)$/.test(typeText(value.type)) ? notNative() : value;
  }

  #find(cell: string, suffix: string): string {
    const locator = nativeLocatorIn(this.dialect, cell);
    const code = `.find(${this.text(locator)})${suffix}`;
    const { pages } = this.group.file;
    if (!pages || !this.isOnMainPage || cell.includes('${')) return this.scope + code;
    const page = (this.page ??= pages.named(this.script.name));
    const [{ className }, { browser }] = [page, this];
    const [variable, field] = [this.group.nameFor(`\0${lowered(className)} page`), pages.fieldOf(page, locator, code)];
    this.#locals.set(variable, [`const ${variable} = new ${className}(${browser});`]);
    this.group.pass.pageUses.add(className).add(`${className}.${field}`);
    return `${variable}.${field}`;
  }
}

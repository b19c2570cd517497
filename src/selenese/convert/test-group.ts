// Tests that share variables or call the same scripts. They are written again until a pass learns nothing new.
import { linkFlow } from '../flow.js';
import { withPresetAnswers } from '../ide/dialog-answers.js';
import { type Dialect, dialectOf, type Row, type Script } from '../model.js';
import { Blocks, type Outline, Refusal } from './blocks.js';
import { calleeOf, scriptsCalledBy } from './callees.js';
import { comment, identifier, lowered, quote } from './code.js';
import { planDialogs } from './dialogs.js';
import { Fallbacks } from './fallbacks.js';
import { Method } from './method.js';
import { Pass } from './pass.js';
import { SELECTS } from './selection.js';
import type { SpecFile } from './spec-file.js';
import { IDENTIFIER, type Type, typeText } from './values.js';
import { Variables } from './variables.js';

// By then, what is left to learn is given up: `selenium` keeps all variables.
const MOST_PASSES = 12;
// UI.Vision's own variables steer its player.
const STEERING = /^!|\$\{!/;

export class TestGroup {
  readonly isNative: boolean;
  readonly setsSize: boolean;
  readonly variables: Variables;
  readonly fallbacks: Fallbacks;
  /** With those that the tests call. */
  readonly scripts: Script[];
  /** By the name of the method that throws it. */
  readonly problems = new Map<string, string>();
  #pass = new Pass();
  readonly #outlines = new Map<Row[], Outline>();
  readonly #helperNames = new Map<unknown, string>();
  readonly #variableNames = new Map<string, string>();
  readonly #taken = new Set<string>();
  readonly #callees = new Map<Row, Script>();

  /** `tests` has each one's method name, and `methodNames` all that their class has taken. */
  constructor(
    readonly file: SpecFile,
    private readonly tests: Map<Script, string>,
    private readonly methodNames: Set<string>,
    private readonly isShared: boolean,
  ) {
    const { native, pages } = file.options;
    this.scripts = scriptsCalledBy([...tests.keys()], this.#callees);
    const hasRow = (fits: (row: Row) => boolean) => this.scripts.some(({ rows }) => rows.some(fits));
    const isIn = (name: Dialect) => this.scripts.some(({ dialect }) => dialect === name);
    const isSteered = isIn('uivision') && hasRow(({ target, value }) => STEERING.test(target) || STEERING.test(value));
    this.isNative = isIn('ide') || (Boolean(native ?? pages) && !isSteered);
    this.setsSize = hasRow(({ command }) => command === 'setWindowSize');
    this.variables = new Variables((name, isOutside) => this.nameFor(name, isOutside), isShared);
    this.fallbacks = new Fallbacks([...tests.keys()]);
    if (this.isNative) return;
    this.variables.store('all');
    for (const script of this.scripts)
      if (isSteered || script.rows.some(({ command }) => SELECTS.test(command))) this.fallbacks.addSelection(script);
  }

  get pass(): Pass {
    return this.#pass;
  }

  write(): Pass {
    const isCallee = new Set([...this.#callees.values()].map(({ rows }) => rows));
    // Those that others call come last, so that the variables which they are given are known by then.
    const tests = [...this.tests].sort(([a], [b]) =>
      this.isShared ? 0 : Number(isCallee.has(a.rows)) - Number(isCallee.has(b.rows)),
    );
    for (let count = 1, before = -1; ; count++) {
      if (count === MOST_PASSES) this.variables.store('all');
      this.#pass = new Pass();
      for (const [script, name] of tests) this.#writeTest(script, name, isCallee.has(script.rows));
      const learnt = this.fallbacks.size + this.problems.size;
      if (this.variables.endPass() && learnt === before) return this.#pass;
      before = learnt;
    }
  }

  /** The variables that several methods use: fields, or for a suite that shares them, variables of the file. */
  sharedDeclarations(): string[] {
    return this.variables
      .declarations()
      .map(([name, type]) => `${this.isShared ? `let ${name}` : `private ${name}!`}: ${this.typeName(type)};`);
  }

  typeName(type: Type): string {
    if (type === 'Browser' || type === 'Scope' || type === 'Dialog') this.#pass.needs.add(type);
    return typeText(type);
  }

  nameFor(variable: string, isOutside = false): string {
    const key = `${isOutside} ${variable}`;
    if (!this.#variableNames.has(key)) {
      const written = variable.startsWith('\0') ? variable.slice(1).split(' ')[0]! : variable;
      const isCapitals = written === written.toUpperCase();
      const wish = lowered(
        !IDENTIFIER.test(written) ? identifier(written, new Set()) : isCapitals ? written.toLowerCase() : written,
      );
      this.#variableNames.set(key, this.file.variableName(wish, this.#taken, isOutside));
    }
    return this.#variableNames.get(key)!;
  }

  calleeOf(row: Row): Script {
    return this.#callees.get(row) ?? calleeOf(row, []);
  }

  /** The call of a script's method, or of that for the function which begins at its row `start`. */
  call(caller: Method, script: Script, start?: number): string {
    const opener = start === undefined ? undefined : script.rows[start]!;
    const key = opener ?? script.rows;
    if (!this.#helperNames.has(key))
      this.#helperNames.set(key, identifier(opener?.target ?? script.name, this.methodNames, 'run'));
    const [name, { helpers }] = [this.#helperNames.get(key)!, this.#pass];
    if (helpers.has(name) && !helpers.get(name))
      throw new Error('a function or test that calls itself cannot be converted.');
    if (!helpers.has(name)) {
      const helper = new Method(this, script, name, caller.dialect, caller);
      helpers.set(name, undefined).set(name, { lines: this.#body(helper, start), page: helper.page });
    }
    this.#pass.noteCall(caller.name, name);
    caller.page = helpers.get(name)!.page;
    return `await this.${name}();`;
  }

  #writeTest(script: Script, name: string, isCallee: boolean): void {
    const pass = this.#pass;
    const method = new Method(this, script, name, dialectOf(script, this.file.options.dialect));
    const body = isCallee ? [this.call(method, script)] : this.#body(method);
    const methods = pass.methodsOf(name);
    const differs = this.isShared || method.dialect === 'katalon' || method.dialect === 'uivision';
    const begins = differs && [...methods].some((each) => pass.usersOfSelenium.has(each));
    pass.bodies.set(script, [...(begins ? [`this.browser.selenium.beginAs(${quote(method.dialect)});`] : []), ...body]);
    if (!this.isShared) this.variables.noteUnset(methods);
    // The recorders count windows from the start of each test.
    for (const handle of pass.handles.keys()) if (handle.startsWith('win_ser_')) pass.handles.delete(handle);
  }

  #body(method: Method, start?: number): string[] {
    const { script, name } = method;
    if (script.problem) this.problems.set(name, script.problem);
    try {
      if (!this.problems.has(name)) {
        const outline = this.#outlineOf(script);
        const [from, to] = start === undefined ? [0, outline.rows.length] : [start + 1, outline.links[start]!.end!];
        const statements = new Blocks(method, outline).statements(from, to);
        const notes = (start === undefined ? script.notes : outline.rows[to]!.notes) ?? [];
        return [...method.head(), ...statements, ...notes.flatMap(comment)];
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.problems.set(name, error.message);
      this.#pass.unshadow();
    }
    return [`throw new Error(${quote(this.problems.get(name)!)});`];
  }

  #outlineOf(script: Script): Outline {
    const mayPlan = this.isNative && !this.fallbacks.hasDialogs(script);
    const known = this.#outlines.get(script.rows);
    if (known && (mayPlan || !known.dialogs)) return known;
    const dialogs = mayPlan ? planDialogs(script.rows) : undefined;
    const rows = !dialogs && script.dialect === 'ide' ? withPresetAnswers(script.rows) : script.rows;
    const outline = { rows, dialogs, links: linkFlow(rows, this.file.options.root) };
    this.#outlines.set(script.rows, outline);
    return outline;
  }
}

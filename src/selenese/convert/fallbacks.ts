// What has turned out to have no native form, and is left to `selenium`. It only grows, so the passes come to an end.
import { formIn } from '../core/dialects.js';
import { NO_METHODS } from '../core/forms.js';
import type { Dialect, Row, Script } from '../model.js';
import { isComputed } from '../variables.js';
import { linkedTests, scriptsCalledBy } from './callees.js';
import type { Method } from './method.js';
import { ifNative } from './values.js';

const HOLDS_SCRIPT = /Eval|Script|Condition|rollup/i;
const NAMES_VARIABLE = /^(store|assert$|verify$|push|add\w*Collection|\w+Script|source)/i;
const WRITES_UNNAMED = /^(load\w*Vars|csv|rollup|addScript|addLocationStrategy)/i;

export class Fallbacks {
  readonly #rows = new Set<Row>();
  readonly #expressions = new Set<string>();
  readonly #withDialogs = new Set<Row[]>();
  /** A window or frame stays selected across calls, so scripts that call each other have one key here. */
  readonly #keys = new Map<Row[], Script[]>();
  readonly #withSelection = new Set<Script[] | undefined>();

  constructor(tests: Script[]) {
    for (const linked of linkedTests(tests)) {
      for (const { rows } of scriptsCalledBy(linked)) {
        this.#keys.set(rows, linked);
        // Only `selenium` can tell that a command failed as it should.
        for (const [at, row] of rows.entries()) {
          if (!/^(assert|verify)\w+OnNext$/.test(rows[at - 1]?.command ?? '')) continue;
          this.#rows.add(row);
          if (row.command === 'waitForPageToLoad' && at > 1) this.#rows.add(rows[at - 2]!);
        }
      }
    }
  }

  get size(): number {
    return this.#rows.size + this.#expressions.size + this.#withDialogs.size + this.#withSelection.size;
  }

  has(row: Row): boolean {
    return this.#rows.has(row);
  }

  /** Also the variables that it may read or write. */
  add({ group, script, dialect, isOnMainPage }: Method, row: Row): void {
    const { variables, pass } = group;
    const { command, target, value, flow } = row;
    const cells = `${target}\n${value}`;
    const names = [...cells.matchAll(/\$\{(([^{}.[]+)[^{}]*)\}/g)].flatMap(([, whole, root]) => [whole!, root!]);
    const words =
      flow || HOLDS_SCRIPT.test(command) || cells.includes('javascript{') ? cells.match(/[\p{L}\p{N}_$]+/gu) : null;
    this.#rows.add(row);
    variables.store([...names, ...(words ?? []), ...(NAMES_VARIABLE.test(command) ? [target, value] : [])]);
    if (/^store|Script$/.test(command) && value !== '') variables.noteStored(value);
    const mayUseAny = !flow && (WRITES_UNNAMED.test(command) || !isBuiltIn(dialect, command));
    const isNameComputed = command.startsWith('store') && isComputed(value);
    if (mayUseAny || isNameComputed || /storedVars(?!\.|\[['"])/.test(cells)) variables.store('all');
    if (!isOnMainPage || [...names, target].some((name) => pass.handles.has(name))) this.addSelection(script);
  }

  /** What fails is not tried again, so that the last pass notes no use of a variable that its code does not have. */
  attempt<T>(expression: string, write: () => T): T | undefined {
    const result = this.#expressions.has(expression) ? undefined : ifNative(write);
    if (result === undefined) this.#expressions.add(expression);
    return result;
  }

  /** Then only `selenium` knows which window and frame a command is meant for. */
  hasSelection({ rows }: Script): boolean {
    return this.#withSelection.has(this.#keys.get(rows));
  }

  addSelection({ rows }: Script): void {
    this.#withSelection.add(this.#keys.get(rows));
  }

  hasDialogs({ rows }: Script): boolean {
    return this.#withDialogs.has(rows);
  }

  addDialogs({ rows }: Script): void {
    this.#withDialogs.add(rows);
  }
}

function isBuiltIn(dialect: Dialect, command: string): boolean {
  try {
    return dialect === 'ide' || Boolean(formIn(dialect, command, NO_METHODS));
  } catch {
    return false;
  }
}

import type { ACCESSORS, ACTIONS } from './core/table.js';

type Cell = string | number;
type Actions = typeof ACTIONS;
type Accessors = typeof ACCESSORS;
type Results = { text: string; list: string[]; number: number; numbers: number[]; flag: boolean; value: unknown };

// The first cell is needed where there is one, except for a window; the second never is, as in a table.
type Cells<P> = P extends readonly []
  ? []
  : P extends readonly ['window' | 'ms', ...unknown[]]
    ? [target?: Cell, value?: Cell]
    : P extends readonly [unknown]
      ? [target: Cell]
      : [target: Cell, value?: Cell];
type Targets<N> = N extends 0 ? [] : N extends 1 ? [target: Cell] : [target: Cell, other: Cell];
type Subject<K> = K extends `get${infer S}` | `is${infer S}` ? S : never;
type Negated<S> = S extends `${infer Thing}Present` ? `${Thing}NotPresent` : `Not${S & string}`;
type Compared<K extends keyof Accessors> = K extends `is${string}`
  ? Targets<Accessors[K][0]>
  : [...Targets<Accessors[K][0]>, pattern: Cell];

type ActionMethods = { [K in keyof Actions as K | `${K}AndWait`]: (...cells: Cells<Actions[K]>) => Promise<void> };
type AccessorMethods = {
  [K in keyof Accessors]: (...cells: Targets<Accessors[K][0]>) => Promise<Results[Accessors[K][1]]>;
};
type StoreMethods = {
  [K in keyof Accessors as `store${Subject<K>}`]: (
    ...cells: [...Targets<Accessors[K][0]>, variable: string]
  ) => Promise<void>;
};
type CheckMethods = {
  [K in keyof Accessors as `${'assert' | 'waitFor'}${Subject<K> | Negated<Subject<K>>}`]: (
    ...cells: Compared<K>
  ) => Promise<void>;
};

/** Selenium Core's commands. Cells may hold `${variables}` and `javascript{…}`, as in a table. */
export interface Selenium extends ActionMethods, AccessorMethods, StoreMethods, CheckMethods {
  assertSelected(locator: string, optionLocator: string): Promise<void>;
  /** Any command by name, also one from an extension. Gives an accessor's value. */
  doCommand(name: string, args?: readonly Cell[]): Promise<unknown>;
  /** A command of a .side project, by that format's rules. With `opensWindow`, the new window's handle goes into that variable. */
  doIdeCommand(
    name: string,
    args?: readonly Cell[],
    options?: { opensWindow?: string; fallbacks?: string[] },
  ): Promise<void>;
  /** Evaluates a condition as `if` and `while` do, in a table or in a .side project. */
  isTrue(condition: string, dialect?: 'core' | 'ide'): Promise<boolean>;
  /** Begins a test by that tool's rules: in the main window, with no dialog unread, and with the variables as they are. */
  beginAs(dialect: 'core' | 'katalon' | 'uivision' | 'ide'): void;
  /** The stored variables. */
  readonly variables: Record<string, unknown>;
}

// Scripts and extensions run in the page, but what they define stays out of the page's own globals.
import { assignedNames } from '../patterns.js';
import { GLOBALS, selenium } from './globals.js';
import type { SourceFacts } from './protocol.js';
import { call } from './shared.js';

/** Made by Node: runs the user extensions in sloppy mode, and gives `eval` in their scope. */
export type Loader = (around: object) => (script: string, locals: object) => unknown;

const NOT_OURS = /^(window|document|location|self|top|parent|storedVars)$/;

const storedVars: Record<string, unknown> = {};
const undeclared = Object.create(null) as Record<string, unknown>;
let run: ReturnType<Loader>;
let keptNames: string[] = [];

/** Names that a script may assign to. Until it does, they are the page's. */
const assignable = new Set<string>();

const around = new Proxy(undeclared, {
  has: (own, name) => name in own || assignable.has(name as string),
  get: (own, name): unknown => Reflect.get(name in own ? own : window, name),
});

export function load(loader: Loader, { topLevel, assigned }: SourceFacts): void {
  keptNames = topLevel;
  Object.setPrototypeOf(undeclared, Object.assign(Object.create(null) as object, GLOBALS, { storedVars }));
  // `index = 0` made a global of Core's own window, which outlived the page.
  const allow = (names: string[]) => names.forEach((name) => NOT_OURS.test(name) || assignable.add(name));
  call.evaluate = (script, locals = {}) => {
    allow(assignedNames(script));
    return run.call(selenium, script, locals);
  };
  allow(assigned);
  call.state.storedVars = update(storedVars, call.state.storedVars);
  run = loader(around);
}

/** For a condition. A global that a script has assigned comes before a stored variable of its name. */
export const bareVariables = new Proxy(storedVars, {
  has: (own, name) => Object.hasOwn(own, name) && !(name in undeclared) && !keptNames.includes(name as string),
});

/** Before a call: takes over what other documents have changed. */
export function restore(): void {
  const { state } = call;
  for (const [name, value] of Object.entries(storedVars))
    if (isPlain(value, 0) && !Object.hasOwn(state.storedVars, name)) delete storedVars[name];
  state.storedVars = update(storedVars, state.storedVars);
  update(undeclared, state.globals);
  update(selenium as unknown as Record<string, unknown>, state.own);
  for (const [name, value] of Object.entries(state.kept)) {
    if (keptNames.includes(name) && toJson(run(name, {})) !== toJson(value))
      run(`${name} = __value`, { __value: value });
  }
}

/** After a call. Only plain data can leave the document. */
export function save(): void {
  const plain = (entries: [string, unknown][]) => Object.fromEntries(entries.filter(([, value]) => isPlain(value, 0)));
  Object.assign(call.state, {
    storedVars: plain(Object.entries(storedVars)),
    globals: plain(Object.entries(undeclared)),
    own: plain(Object.entries(selenium)),
    kept: plain(keptNames.map((name) => [name, run(`typeof ${name} === 'undefined' ? undefined : ${name}`, {})])),
  });
}

/** Leaves equal values alone, so that an extension's references to them stay good. */
function update(live: Record<string, unknown>, saved: Record<string, unknown>): Record<string, unknown> {
  for (const [name, value] of Object.entries(saved)) if (toJson(live[name]) !== toJson(value)) live[name] = value;
  return live;
}

export function isPlain(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null)
    return ['string', 'number', 'boolean', 'object'].includes(typeof value);
  const isBare =
    Array.isArray(value) || [null, Object.prototype].includes(Object.getPrototypeOf(value) as object | null);
  return isBare && depth < 20 && Object.values(value).every((each) => each === undefined || isPlain(each, depth + 1));
}

/** Prototype.js gives arrays a toJSON that would turn them into strings. */
export function toJson(value: unknown): string | undefined {
  if (!isPlain(value, 0)) return undefined;
  return JSON.stringify(value, function (this: Record<string, unknown>, key) {
    return this[key];
  });
}

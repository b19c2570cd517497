// Scripts and extensions run in the page, but what they define stays out of the page's own globals.
import { GLOBALS, selenium } from './globals.js';
import { call } from './shared.js';

/** Made by Node: runs the user extensions in sloppy mode, and gives `eval` in their scope. */
export type Loader = (around: object) => (script: string, locals: object) => unknown;

const NOT_OURS = /^(window|document|location|self|top|parent|storedVars)$/;

const storedVars: Record<string, unknown> = {};
const undeclared = Object.create(null) as Record<string, unknown>;
let run: ReturnType<Loader>;
let keptNames: string[] = [];

export function load(loader: Loader, topLevelNames: string[]): void {
  keptNames = topLevelNames;
  Object.setPrototypeOf(undeclared, Object.assign(Object.create(null) as object, GLOBALS, { storedVars }));
  call.evaluate = (script, locals = {}) => {
    // `index = 0` made a global of Core's own window, which outlived the page.
    for (const [, name] of script.matchAll(/(?<![.\w$])(?<!\b(?:var|let|const)\s+)([A-Za-z_$][\w$]*)\s*=(?![=>])/g)) {
      if (!(name! in undeclared) && !NOT_OURS.test(name!))
        undeclared[name!] = (window as unknown as Record<string, unknown>)[name!];
    }
    return run.call(selenium, script, locals);
  };
  call.state.storedVars = update(storedVars, call.state.storedVars);
  run = loader(undeclared);
}

/** Before a call: takes over what other documents have changed. */
export function restore(): void {
  const { state } = call;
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

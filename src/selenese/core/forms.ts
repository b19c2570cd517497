import { ACCESSORS, ACTIONS, ASSERTIONS, IMPOSSIBLE } from './table.js';

/** What a command's name means. `method` is `doClick`, `getText`, `isVisible` or `assertSelected`. */
export type Form =
  | { kind: 'action'; method: string; waits: boolean }
  | { kind: 'read' | 'store'; method: string; parameters: number }
  | { kind: 'assert' | 'verify' | 'waitFor'; method: string; parameters: number; negated: boolean }
  | { kind: 'assertion'; method: string; isSoft: boolean };

/** Methods, with how many parameters each has. */
export type Methods = Record<string, number>;

/** One object for all, since the forms are cached by it. */
export const NO_METHODS: Methods = {};

export const capitalised = (name: string) => name.charAt(0).toUpperCase() + name.slice(1);

export function asMethod(name: string): string {
  return /^(get|is|assert)[A-Z]/.test(name) ? name : `do${capitalised(name)}`;
}

/** By method. */
export const WHY_IMPOSSIBLE = new Map(
  Object.entries(IMPOSSIBLE).map(([name, reason]) => [
    asMethod(name),
    `${name} cannot work on a modern browser: ${reason}`,
  ]),
);

export const BUILT_IN: Methods = Object.fromEntries([
  ...Object.entries(ACCESSORS).map(([name, [parameters]]) => [name, parameters] as const),
  ...[...Object.keys(ACTIONS), ...Object.keys(IMPOSSIBLE)].map((name) => [asMethod(name), 2] as const),
  ...ASSERTIONS.map((name) => [`assert${name}`, 2] as const),
]);

/** Of `defineExtension`. Those of Core cannot be replaced. */
export function methodsOfCommands(commands: Record<string, { length: number }>): Methods {
  const methods = Object.entries(commands).map(([name, run]) => [asMethod(name), run.length - 1] as const);
  return Object.fromEntries(methods.filter(([method]) => !(method in BUILT_IN)));
}

export function formsOf(methods: Methods): Map<string, Form> {
  const forms = new Map<string, Form>();
  const entries = Object.entries(methods).map(([method, parameters]) => ({
    method,
    parameters,
    parts: /^(do|get|is|assert)([A-Z].*)$/.exec(method) ?? [],
  }));
  // Accessors first, since a hand-written command of the same name beats a derived one.
  for (const {
    method,
    parameters,
    parts: [, prefix, name],
  } of entries) {
    if (prefix !== 'get' && prefix !== 'is') continue;
    forms.set(method, { kind: 'read', method, parameters }).set(`store${name}`, { kind: 'store', method, parameters });
    for (const kind of ['assert', 'verify', 'waitFor'] as const) {
      forms.set(kind + name!, { kind, method, parameters, negated: false });
      for (const negation of [`Not${name}`, name!.replace(/Present$/, 'NotPresent')])
        if (negation !== name) forms.set(kind + negation, { kind, method, parameters, negated: true });
    }
  }
  for (const {
    method,
    parts: [, prefix, name],
  } of entries) {
    const action = name && name.charAt(0).toLowerCase() + name.slice(1);
    if (prefix === 'do')
      forms
        .set(action!, { kind: 'action', method, waits: false })
        .set(`${action}AndWait`, { kind: 'action', method, waits: true });
    if (prefix === 'assert')
      forms
        .set(method, { kind: 'assertion', method, isSoft: false })
        .set(`verify${name}`, { kind: 'assertion', method, isSoft: true });
  }
  return forms;
}

export const BUILT_IN_FORMS = formsOf(BUILT_IN);

/** Whether a table goes on after this command has failed, as Core did. */
export function goesOn(form: Form): boolean {
  if (form.kind === 'action') return form.waits || form.method.startsWith('doWaitFor');
  return form.kind === 'verify' || form.kind === 'waitFor' || (form.kind === 'assertion' && form.isSoft);
}

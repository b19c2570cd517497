// The commands that each dialect has beside Core's, or in their place.
import { unknownName } from '../../support/nearest.js';
import type { TableDialect } from '../model.js';
import { BUILT_IN, type Form, formsOf, type Methods, WHY_IMPOSSIBLE } from './forms.js';
import { KATALON_METHODS, RECORDER_METHODS } from './katalon.js';
import type { NodeMethod } from './node-methods.js';
import { SELBLOCKS_METHODS } from './selblocks.js';
import { UIVISION_METHODS, whyNotInBrowser } from './uivision.js';

export const DIALECT_METHODS: Record<TableDialect, Record<string, NodeMethod>> = {
  core: SELBLOCKS_METHODS,
  katalon: { ...SELBLOCKS_METHODS, ...RECORDER_METHODS, ...KATALON_METHODS },
  uivision: { ...RECORDER_METHODS, ...UIVISION_METHODS },
};

const NEEDS_BLOCK: Record<string, string> = {
  for: 'endFor',
  try: 'endTry',
  function: 'endFunction',
  call: 'endFunction',
};

const cache = new WeakMap<Methods, Partial<Record<TableDialect, Map<string, Form>>>>();

/** `added` are the methods of extensions. Throws for a command that is unknown, or that cannot work. */
export function formIn(dialect: TableDialect, name: string, added: Methods): Form {
  const forms = formsIn(dialect, added);
  const form = forms.get(name) ?? (dialect === 'core' ? undefined : forms.get(name.toLowerCase()));
  if (form) {
    const impossible = WHY_IMPOSSIBLE.get(form.method);
    if (!impossible || Object.hasOwn(added, form.method)) return form;
    throw new Error(impossible);
  }
  const reason = dialect === 'uivision' && whyNotInBrowser(name);
  if (reason) throw new Error(`UI.Vision's "${name}" is not supported: ${reason}.`);
  if (Object.hasOwn(NEEDS_BLOCK, name))
    throw new Error(`SelBlocks' "${name}" needs an "${NEEDS_BLOCK[name]}" in the same test.`);
  throw new Error(unknownName('command', name, forms.keys()).replace(/ Known: .*/s, ''));
}

function formsIn(dialect: TableDialect, added: Methods): Map<string, Form> {
  const known = cache.get(added) ?? cache.set(added, {}).get(added)!;
  if (known[dialect]) return known[dialect];
  const own = Object.keys(DIALECT_METHODS[dialect]).map((method) => [method, 2] as const);
  const forms = formsOf({ ...Object.fromEntries(own), ...BUILT_IN, ...added });
  // The recorders ignore the case of a command.
  if (dialect !== 'core')
    for (const [name, form] of [...forms]) if (!forms.has(name.toLowerCase())) forms.set(name.toLowerCase(), form);
  return (known[dialect] = forms);
}

import { baseUrl } from './schema/file.js';
import type { Settings } from './settings.js';
import { objectTree } from './tree.js';
import { resolveValue } from './validate.js';
import { Variables } from './variables.js';

/** The `baseUrl` option of a class, with the macros and variables of these settings filled in. `at` is for an error. */
export function ownBaseUrl(written: string, settings: Pick<Settings, 'let'>, at: string): string {
  const macros = Object.entries(settings.let).map(([name, value]) => [name, { at, value, verbatim: true }] as const);
  const variables = new Variables(objectTree(at, Object.fromEntries(macros)));
  return resolveValue(baseUrl, { at, value: written }, variables, 'baseUrl');
}

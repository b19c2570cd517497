import { looksSecret } from '../log/secret-names.js';
import { redact } from '../log/secrets.js';
import type { RunPlan } from './settings.js';

const MASK = '***';

/** The resolved settings as indented JSON, with secrets hidden. */
export function describePlan(plan: RunPlan): string {
  // Value by value: hiding a secret such as 5000 in the finished text would break the JSON.
  return JSON.stringify(hide(plan, '', ''), null, 2);
}

function hide(value: unknown, key: string, parent: string): unknown {
  if (Array.isArray(value)) return value.map((item) => hide(item, key, parent));
  if (typeof value === 'object' && value !== null) {
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, hide(item, name, key)]));
  }
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  const isMessage = parent.startsWith('unusable');
  if (parent === 'headers' || (looksSecret(key) && !isMessage)) return MASK;
  return typeof value === 'string' ? redact(value) : value;
}

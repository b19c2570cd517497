import { realNow } from '../support/real-time.js';
import { type Selectable, isNamed } from './selection.js';
import type { Quarantine } from './settings.js';

/** The entry that holds for a test today, or else one that has expired. */
export function quarantineOf(
  entries: Quarantine[],
  test: Pick<Selectable, 'className' | 'name'>,
  alias: string,
): { reason: string; expires: string; expired?: true } | undefined {
  const fitting = entries.filter(({ name, browser = alias }) => browser === alias && isNamed(name, test));
  const [latest] = fitting.sort((a, b) => b.expires.localeCompare(a.expires));
  if (!latest) return undefined;
  const isOver = realNow() > new Date(`${latest.expires}T23:59:59.999`).getTime();
  return { reason: latest.reason, expires: latest.expires, ...(isOver && { expired: true }) };
}

export function expiryWarning({ expires, reason }: Pick<Quarantine, 'expires' | 'reason'>): string {
  return `A quarantine ended on ${expires}, so its tests count again: ${reason}`;
}

// A slider or spin button that takes only arrow keys.
import { CommandError } from '../../browser/steps/errors.js';
import { notYet } from '../../browser/waiting/after.js';
import type { FieldState } from '../../injected/protocol.js';
import type { FieldHandle } from './field-handle.js';

const MOST_KEY_PRESSES = 2000;

/** One press shows the size of a step, and the rest follow together. Uneven steps take further rounds. */
export async function step(handle: FieldHandle, field: FieldState, wanted: number): Promise<void> {
  await handle.ask('focus');
  const seen = new Set<unknown>();
  for (let now = field.value as number | null; now !== wanted && !seen.has(now);) {
    seen.add(now);
    const from = now;
    now = await move(handle, from, from === null || wanted > from ? 1 : -1);
    if (from === null) continue;
    const presses = Math.trunc(Number(((wanted - now) / Math.abs(now - from)).toFixed(6)));
    if (Math.abs(presses) > MOST_KEY_PRESSES)
      throw new CommandError([`"${handle.key}" is over ${MOST_KEY_PRESSES} steps away from ${wanted}`]);
    if (presses !== 0) now = await move(handle, now, presses);
  }
}

async function move(handle: FieldHandle, from: number | null, presses: number): Promise<number> {
  const key = presses > 0 ? 'ArrowUp' : 'ArrowDown';
  await handle.press(key, Math.abs(presses));
  const { value } = await handle.look(
    (now) => now.value !== from || notYet(`"${handle.key}" stays at ${from} when ${key} is pressed`),
  );
  return Number(value);
}

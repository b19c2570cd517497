import type { OptionChoice } from '../../injected/protocol.js';
import type { Wait } from '../waiting/wait.js';

export async function select(wait: Wait, option: OptionChoice | OptionChoice[]): Promise<void> {
  const choices = [option].flat();
  const isChoice = (each: Partial<{ value: unknown; index: unknown }> | string | null) =>
    typeof each === 'string' || typeof each?.value === 'string' || typeof each?.index === 'number';
  if (!choices.every(isChoice)) throw new TypeError('an option is a label, { value } or { index }');
  await wait.reach({ kind: 'select', choices });
}

import type { OptionChoice } from '../../injected/protocol.js';
import type { Wait } from '../waiting/wait.js';

export async function select(wait: Wait, option: OptionChoice | OptionChoice[]): Promise<void> {
  const choices = [option].flat();
  if (!choices.every((each) => typeof each === 'string' || typeof each === 'object'))
    throw new TypeError('an option is a label, { value } or { index }');
  await wait.reach({ kind: 'select', choices });
}

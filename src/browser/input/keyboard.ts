import type { Frame, InputStep } from '../../channel/channel.js';
import { KEY_NAMES, MODIFIERS } from '../../channel/keys.js';
import { keystrokes } from '../../channel/w3c-actions.js';
import { isMac } from '../../session/capabilities.js';
import { unknownName } from '../../support/nearest.js';
import type { UserContext } from '../context/user-context.js';
import type { Wait } from '../waiting/wait.js';
import { whileHeld } from './pointer.js';
import { sendInput } from './send.js';

const OTHER_NAMES: Record<string, string> = {
  Space: ' ',
  Ctrl: 'Control',
  Cmd: 'Meta',
  Esc: 'Escape',
  Return: 'Enter',
};
const TYPED_AS_KEYS: Record<string, string> = { '\n': 'Enter', '\t': 'Tab' };

export function keyName(name: string, user: UserContext): string {
  if (name === 'ControlOrMeta') return isMac(user.channel.session.capabilities) ? 'Meta' : 'Control';
  const key = Object.hasOwn(OTHER_NAMES, name) ? OTHER_NAMES[name]! : name;
  if (KEY_NAMES.includes(key) || (Array.from(key).length === 1 && !/[\ue000-\ue05d]/.test(key))) return key;
  throw new Error(unknownName('key', name, [...KEY_NAMES, 'Space', 'ControlOrMeta']));
}

/** `Enter`, `a`, `Control+Shift+ArrowLeft`, `Control++`. */
export function chordSteps(chord: string, user: UserContext): InputStep[] {
  const keys = chord.split(/(?<=[^+])\+(?=.)/).map((name) => keyName(name, user));
  const misplaced = keys.slice(0, -1).find((key) => !MODIFIERS.includes(key));
  if (misplaced) throw new Error(`Only ${MODIFIERS.join(', ')} can be held with another key, not "${misplaced}".`);
  // "Control+A" means the A key, not Control+Shift+A.
  return whileHeld(
    keys.map((key) => (keys.length > 1 && /^[A-Z]$/.test(key) ? key.toLowerCase() : key)),
    [],
  );
}

export async function sendKeys(wait: Wait, steps: InputStep[], frame?: Frame): Promise<void> {
  await wait.answered(sendInput(wait.target.tab, steps, frame));
}

export async function typeText(wait: Wait, text: string, frame?: Frame): Promise<void> {
  const characters = Array.from(text.replace(/\r\n?/g, '\n'));
  // In small batches, so that a test that times out stops typing.
  for (let at = 0; at < characters.length; at += 16) {
    const batch = characters.slice(at, at + 16);
    await sendKeys(
      wait,
      batch.flatMap((each) => (TYPED_AS_KEYS[each] ? whileHeld([TYPED_AS_KEYS[each]], []) : keystrokes(each))),
      frame,
    );
  }
}

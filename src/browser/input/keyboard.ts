import type { Frame, InputStep } from '../../channel/channel.js';
import { KEY_NAMES, MODIFIERS } from '../../channel/keys.js';
import { isMac } from '../../session/capabilities.js';
import { unknownName } from '../../support/nearest.js';
import { pause } from '../../support/real-time.js';
import type { UserContext } from '../context/user-context.js';
import type { Wait } from '../waiting/wait.js';
import { whileHeld } from './pointer.js';
import { sendInput } from './send.js';
import { keyOf, showKeys, strokesOf, W3C_KEY } from './strokes.js';

const OTHER_NAMES: Record<string, string> = {
  Space: ' ',
  Ctrl: 'Control',
  Cmd: 'Meta',
  Esc: 'Escape',
  Return: 'Enter',
};
// So that a test that times out stops typing.
const STROKES_AT_ONCE = 16;

export function keyName(name: string, userContext: UserContext): string {
  if (name === 'ControlOrMeta') return isMac(userContext.channel.session.capabilities) ? 'Meta' : 'Control';
  const key = Object.hasOwn(OTHER_NAMES, name) ? OTHER_NAMES[name]! : name;
  if (KEY_NAMES.includes(key)) return key;
  if (Array.from(key).length === 1) return W3C_KEY.test(key) ? keyOf(key) : key;
  throw new Error(unknownName('key', name, [...KEY_NAMES, 'Space', 'ControlOrMeta']));
}

/** `Enter`, `a`, `Control+Shift+ArrowLeft`, `Control++`, or what selenium-webdriver's `Key` gives. */
export function chordSteps(chord: string, userContext: UserContext): InputStep[] {
  const strokes = W3C_KEY.test(chord) ? strokesOf(chord) : [];
  if (strokes.length === 1) return strokes[0]!;
  const keys = chord.split(/(?<=[^+])\+(?=.)/).map((name) => keyName(name, userContext));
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

/** A single character may be a part of a password. */
export function showChord(chord: string): string {
  return Array.from(chord).length === 1 && !W3C_KEY.test(chord) ? 'a key' : showKeys(chord);
}

export function typeText(wait: Wait, text: string, frame?: Frame): Promise<void> {
  return sendStrokes(wait, strokesOf(text), frame);
}

/** `delay` comes before each stroke. */
export async function sendStrokes(wait: Wait, strokes: InputStep[][], frame?: Frame, delay = 0): Promise<void> {
  const size = delay > 0 ? 1 : STROKES_AT_ONCE;
  for (let at = 0; at < strokes.length; at += size) {
    if (delay > 0) await pause(delay);
    await sendKeys(wait, strokes.slice(at, at + size).flat(), frame);
  }
}

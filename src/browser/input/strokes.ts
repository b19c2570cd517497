// Text as key strokes. It may hold selenium-webdriver's `Key` values, which are private-use characters.
import type { InputStep } from '../../channel/channel.js';
import { keyFromW3c, MODIFIERS } from '../../channel/keys.js';
import { addSecret } from '../../log/secrets.js';

export const W3C_KEY = /[\ue000-\ue05d]/;
const RELEASE = '\ue000';
// A modifier stays down until Key.NULL or the end.
const STROKE = /[\ue008-\ue00a\ue03d][^\ue000]*|[^\ue000]/gu;
const TYPED_AS_KEYS: Record<string, string> = { '\n': 'Enter', '\t': 'Tab' };

/** No key is left down after a stroke. */
export function strokesOf(text: string): InputStep[][] {
  return (text.replace(/\r\n?/g, '\n').match(STROKE) ?? []).map((stroke) => {
    const held = new Set<string>();
    const steps = Array.from(stroke, keyOf).flatMap((key): InputStep[] => {
      if (!MODIFIERS.includes(key))
        return [
          { type: 'keyDown', key },
          { type: 'keyUp', key },
        ];
      if (held.delete(key)) return [{ type: 'keyUp', key }];
      held.add(key);
      return [{ type: 'keyDown', key }];
    });
    return [...steps, ...[...held].reverse().map((key): InputStep => ({ type: 'keyUp', key }))];
  });
}

export function keyOf(character: string): string {
  if (!W3C_KEY.test(character)) return TYPED_AS_KEYS[character] ?? character;
  const key = keyFromW3c(character);
  if (key) return key;
  throw new Error(`The key U+${character.charCodeAt(0).toString(16).toUpperCase()} is on no US keyboard.`);
}

/** For a step's title: `Ada{Enter}`. */
export function showKeys(text: string): string {
  return Array.from(text, (each) => {
    if (each === RELEASE) return '';
    return W3C_KEY.test(each) ? `{${keyFromW3c(each) ?? '?'}}` : each;
  }).join('');
}

/** A password may be followed by a key. */
export function addTypedSecret(text: string): void {
  for (const part of [text, ...text.split(W3C_KEY)]) addSecret(part);
}

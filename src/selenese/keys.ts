import type { InputStep } from '../channel/channel.js';
import { MODIFIERS } from '../channel/keys.js';
import { keyOf } from './variables.js';

/** As WebDriver's sendKeys: a modifier stays down until it comes again, or the text ends. */
export function keySteps(text: string): InputStep[] {
  const held = new Set<string>();
  const steps = Array.from(text, keyOf).flatMap((key): InputStep[] => {
    if (!MODIFIERS.includes(key))
      return [
        { type: 'keyDown', key },
        { type: 'keyUp', key },
      ];
    return [{ type: held.delete(key) || !held.add(key) ? 'keyUp' : 'keyDown', key }];
  });
  return [...steps, ...[...held].map((key): InputStep => ({ type: 'keyUp', key }))];
}

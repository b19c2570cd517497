// Input as WebDriver and BiDi both take it.
import type { InputStep } from './channel.js';
import { keyInfo } from './keys.js';

const BUTTONS = { left: 0, middle: 1, right: 2 };

export function toActions(steps: InputStep[]): object[] {
  const isKey = (step: InputStep) => 'key' in step;
  // Sources act in step, so each pauses while the other acts.
  const actionsOf = (wantKeys: boolean) =>
    steps.map((step) => (isKey(step) === wantKeys ? toAction(step) : { type: 'pause', duration: 0 }));
  return [
    ...(steps.some(isKey) ? [{ type: 'key', id: 'keyboard', actions: actionsOf(true) }] : []),
    ...(steps.every(isKey)
      ? []
      : [{ type: 'pointer', id: 'mouse', parameters: { pointerType: 'mouse' }, actions: actionsOf(false) }]),
  ];
}

function toAction(step: InputStep): object {
  if ('key' in step) return { type: step.type, value: keyInfo(step.key).w3c };
  if (step.type === 'move')
    return { type: 'pointerMove', origin: 'viewport', duration: 0, x: Math.round(step.x), y: Math.round(step.y) };
  return { type: step.type === 'down' ? 'pointerDown' : 'pointerUp', button: BUTTONS[step.button] };
}

/** WebKit types "a" for "A" unless Shift is down. */
export function withExplicitShift(steps: InputStep[]): InputStep[] {
  if (steps.some((step) => 'key' in step && step.key === 'Shift')) return steps;
  return steps.flatMap((step): InputStep[] => {
    if (!('key' in step) || !keyInfo(step.key).needsShift) return [step];
    return step.type === 'keyDown' ? [{ ...step, key: 'Shift' }, step] : [step, { ...step, key: 'Shift' }];
  });
}

/** A line break or tab would be taken for its key, and drivers give meanings to the private-use characters. */
export function isTypeable(text: string): boolean {
  return text.length <= 200 && /^[\x20-\x7e\xa0-\u02ff\u0370-\u052f]*$/.test(text);
}

export function keystrokes(text: string): InputStep[] {
  return Array.from(text).flatMap((key): InputStep[] => [
    { type: 'keyDown', key },
    { type: 'keyUp', key },
  ]);
}

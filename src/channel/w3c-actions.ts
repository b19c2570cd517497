// Input as WebDriver and BiDi both take it.
import type { InputStep } from './channel.js';
import { keyInfo } from './keys.js';

const BUTTONS = { left: 0, middle: 1, right: 2 };

const SOURCES = {
  key: { type: 'key', id: 'keyboard' },
  mouse: { type: 'pointer', id: 'mouse', parameters: { pointerType: 'mouse' } },
  wheel: { type: 'wheel', id: 'wheel' },
  finger: { type: 'pointer', id: 'finger', parameters: { pointerType: 'touch' } },
};

type Tick = [source: keyof typeof SOURCES, action: object];

export function toActions(steps: InputStep[]): object[] {
  const ticks = steps.flatMap(toTicks);
  // Sources act in step, so each pauses while another acts.
  return Object.entries(SOURCES)
    .filter(([name]) => ticks.some(([source]) => source === name))
    .map(([name, source]) => ({
      ...source,
      actions: ticks.map(([acting, action]) => (acting === name ? action : { type: 'pause', duration: 0 })),
    }));
}

function toTicks(step: InputStep): Tick[] {
  if ('key' in step) return [['key', { type: step.type, value: keyInfo(step.key).w3c }]];
  if ('button' in step)
    return [['mouse', { type: step.type === 'down' ? 'pointerDown' : 'pointerUp', button: BUTTONS[step.button] }]];
  const at = { origin: 'viewport', duration: 0, x: Math.round(step.x), y: Math.round(step.y) };
  if (step.type === 'wheel')
    return [['wheel', { type: 'scroll', ...at, deltaX: Math.round(step.deltaX), deltaY: Math.round(step.deltaY) }]];
  if (step.type === 'move') return [['mouse', { type: 'pointerMove', ...at }]];
  return [
    ['finger', { type: 'pointerMove', ...at }],
    ['finger', { type: 'pointerDown', button: 0 }],
    ['finger', { type: 'pointerUp', button: 0 }],
  ];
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

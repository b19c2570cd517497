import type { Frame, InputStep, Tab } from '../../channel/channel.js';
import { MODIFIERS } from '../../channel/keys.js';
import { throwIfPhaseOver } from '../steps/phase.js';

/** In the viewport of `frame`, or else of the window. */
export interface PointerPlace {
  x: number;
  y: number;
  frame?: Frame;
}

const withInput = new WeakSet<Tab>();
const pointers = new WeakMap<Tab, PointerPlace>();
const held = new WeakMap<Tab, Set<string>>();

/** The names of the keys and buttons that the test holds down from one command to the next. */
export function heldIn(tab: Tab): Set<string> {
  if (!held.has(tab)) held.set(tab, new Set());
  return held.get(tab)!;
}

/** For clicks and keys, which may send the page elsewhere. A modifier that the test holds stays down through them. */
export function sendInput(tab: Tab, steps: InputStep[], frame?: Frame): Promise<void> {
  const isHeld = (step: InputStep) => 'key' in step && MODIFIERS.includes(step.key) && heldIn(tab).has(step.key);
  const rest = steps.filter((step) => !isHeld(step));
  return rest.length > 0 ? sendExactly(tab, rest, frame) : Promise.resolve();
}

export function sendExactly(tab: Tab, steps: InputStep[], frame?: Frame): Promise<void> {
  throwIfPhaseOver();
  withInput.add(tab);
  const move = steps.findLast((step) => step.type === 'move');
  if (move) pointers.set(tab, { x: move.x, y: move.y, frame });
  return tab.input(steps, frame);
}

export function pointerIn(tab: Tab): PointerPlace {
  return pointers.get(tab) ?? { x: 0, y: 0 };
}

/** For a window that passes to the next test. */
export function forgetInput(tab: Tab): void {
  withInput.delete(tab);
  pointers.delete(tab);
}

/** Whether the window has had input since the last call. */
export function takeHadInput(tab: Tab): boolean {
  return withInput.delete(tab);
}

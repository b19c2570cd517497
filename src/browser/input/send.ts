import type { Frame, InputStep, Tab } from '../../channel/channel.js';
import { throwIfPhaseOver } from '../steps/phase.js';

const withInput = new WeakSet<Tab>();

/** For clicks and keys, which may send the page elsewhere. */
export function sendInput(tab: Tab, steps: InputStep[], frame?: Frame): Promise<void> {
  throwIfPhaseOver();
  withInput.add(tab);
  return tab.input(steps, frame);
}

/** Whether the window has had input since the last call. */
export function takeHadInput(tab: Tab): boolean {
  return withInput.delete(tab);
}

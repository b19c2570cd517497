// Keys and buttons that a test holds down from one command to the next.
import { type InputStep, type MouseButton, type Tab, unlessGone } from '../../channel/channel.js';
import type { Target } from '../context/target.js';
import { Wait } from '../waiting/wait.js';
import { pointerIn, sendInput } from './send.js';

/** The step that releases each, by its name. */
const held = new WeakMap<Tab, Map<string, InputStep>>();

export async function setHeld(
  target: Target,
  what: { key: string } | { button: MouseButton },
  isDown: boolean,
): Promise<void> {
  const { tab, userContext } = target;
  const releases = held.get(tab) ?? new Map<string, InputStep>();
  held.set(tab, releases);
  const name = JSON.stringify(what);
  const [down, up]: [InputStep, InputStep] =
    'key' in what
      ? [
          { type: 'keyDown', ...what },
          { type: 'keyUp', ...what },
        ]
      : [
          { type: 'down', ...what, count: 1 },
          { type: 'up', ...what, count: 1 },
        ];
  // Drivers would drop these in silence. A key that goes down again repeats.
  if (!isDown && !releases.has(name)) throw new Error('it is not down');
  if (isDown && 'button' in what && releases.has(name)) throw new Error('it is down already');
  if (isDown) releases.set(name, up);
  else releases.delete(name);
  const frame = 'button' in what ? pointerIn(tab).frame : undefined;
  userContext.atTestEnd(() => releases.delete(name) && tab.input([up], frame).catch(unlessGone));
  await new Wait(target).answered(sendInput(tab, [isDown ? down : up], frame));
}

// Keys and buttons that a test holds down from one command to the next.
import { type InputStep, type MouseButton, unlessGone } from '../../channel/channel.js';
import type { Target } from '../context/target.js';
import { Wait } from '../waiting/wait.js';
import { heldIn, pointerIn, sendExactly } from './send.js';

export async function setHeld(
  target: Target,
  what: { key: string } | { button: MouseButton },
  isDown: boolean,
): Promise<void> {
  const { tab, userContext } = target;
  const held = heldIn(tab);
  const name = 'key' in what ? what.key : `${what.button} button`;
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
  if (!isDown && !held.has(name)) throw new Error('it is not down');
  if (isDown && 'button' in what && held.has(name)) throw new Error('it is down already');
  if (isDown) held.add(name);
  else held.delete(name);
  const frame = 'button' in what ? pointerIn(tab).frame : undefined;
  userContext.atTestEnd(() => held.delete(name) && tab.input([up], frame).catch(unlessGone));
  await new Wait(target).answered(sendExactly(tab, [isDown ? down : up], frame));
}

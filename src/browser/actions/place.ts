// Where an element is in the window, through all its frames.
import type { Box, PlaceGoal } from '../../injected/protocol.js';
import { aboutFrame, type Wait } from '../waiting/wait.js';

/** One turn of `wait`. Only a `seen` box can be absent. */
export async function boxInWindow(wait: Wait, what: PlaceGoal['what']): Promise<Box | undefined> {
  const [own, ...frames] = (await wait.route()).reverse();
  let box = (await wait.ask(own!, { kind: 'place', what })).value as Box | undefined;
  for (const frameQuery of frames)
    box &&= (await wait.ask(frameQuery, { kind: 'place', what, inner: box }).catch(aboutFrame)).value as
      Box | undefined;
  return box;
}

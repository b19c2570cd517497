import { hasTimers, nextFrame, now, sleep } from './clock';
import { withNatives } from './natives';
import { isAnythingAnimated } from './placing';

const LONGEST_MS = 1000;
// Libraries end an animation by a timer of the same length, and ignore the pointer until then.
const AFTER_ANIMATION_MS = 50;

/** Gives the page a frame to answer a move of a drag, and lets what then slides aside arrive. */
export async function awaitLayout(): Promise<string> {
  if (!hasTimers()) return '';
  await nextFrame();
  await sleep(0);
  if (!withNatives(isAnythingAnimated)) return '';
  for (const end = now() + LONGEST_MS; now() < end && withNatives(isAnythingAnimated);) await nextFrame();
  await sleep(AFTER_ANIMATION_MS);
  return '';
}

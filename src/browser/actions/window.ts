import { unlessGone } from '../../channel/channel.js';
import type { Target } from '../context/target.js';
import { notYet } from '../waiting/after.js';
import { callEngine } from '../waiting/call-engine.js';
import { Wait } from '../waiting/wait.js';
import { readFromWindow } from './read.js';

const LARGEST_SIDE = 10_000;

export async function windowSize(target: Target): Promise<{ width: number; height: number }> {
  const [width, height] = (await readFromWindow(target, 'window.innerWidth + " " + window.innerHeight')).split(' ');
  return { width: Number(width), height: Number(height) };
}

/** Until the page has drawn a frame, and so has heard of a scroll or a new size. */
export async function awaitLayout(wait: Wait): Promise<void> {
  const { userContext, tab } = wait.target;
  const drawn = callEngine(userContext.engine, tab.mainFrame, userContext.engine.defaultWorld, 'awaitLayout()');
  await wait.answered(drawn).catch(unlessGone);
}

export async function resize(target: Target, width: number, height: number): Promise<void> {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0 && side <= LARGEST_SIDE))
    throw new RangeError(`the width and the height are whole numbers from 1 to ${LARGEST_SIDE}`);
  const { userContext, tab } = target;
  const { viewport } = userContext.options.browser;
  const wait = new Wait(target);
  userContext.atTestEnd(async () => {
    if ((await userContext.context.tabs()).includes(tab)) await tab.resize(viewport.width, viewport.height);
  });
  await wait.answered(tab.resize(width, height));
  // A window has a least size. A phone lays a page out at a width of its own.
  await wait.until(async () => {
    const size = await windowSize(target);
    if (!viewport.mobile && (size.width !== width || size.height !== height))
      notYet(`the browser has made it ${size.width} by ${size.height}`);
  });
  await awaitLayout(wait);
}

// A driver waits for the top document only, so the page itself must tell when a step in a frame's history is over.
import { realNow } from '../../support/real-time.js';
import { poll } from '../../support/time.js';
import { type Frame, LoadTimeoutError, unlessGone } from '../channel.js';

// After this long, the step has moved nothing, or only within a document.
const GRACE_MS = 1000;

const WATCH = `(() => {
  if (!document.querySelector('iframe, frame')) return '';
  const step = (window.__selenautStep = {});
  for (const type of ['popstate', 'pagehide']) addEventListener(type, () => (step.isOver = true));
  addEventListener('beforeunload', () => (step.hasBegun = true));
  document.addEventListener('load', ({ target }) => /FRAME$/.test(target.nodeName) && (step.isOver = true), true);
  for (let at = 0; at < frames.length; at++) {
    try {
      frames[at].addEventListener('popstate', () => (step.isOver = true));
      frames[at].addEventListener('beforeunload', () => (step.hasBegun = true));
    } catch {}
  }
  return 'yes';
})()`;
const STATE = `((step) => (!step || step.isOver ? 'over' : step.hasBegun ? 'begun' : ''))(window.__selenautStep)`;

export async function traverseWithFrames(
  top: Frame,
  timeoutMs: number,
  traverse: (hasFrames: boolean) => Promise<unknown>,
): Promise<void> {
  const hasFrames = await top.run(WATCH, 'page').catch(unlessGone);
  await traverse(Boolean(hasFrames));
  if (!hasFrames) return;
  const graceEnd = realNow() + GRACE_MS;
  const isOver = async () => {
    const state = await top.run(STATE, 'page').catch(unlessGone);
    return state === 'over' || (state !== 'begun' && realNow() > graceEnd) || undefined;
  };
  if (!(await poll(timeoutMs, isOver))) throw new LoadTimeoutError();
}

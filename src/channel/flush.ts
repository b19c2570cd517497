import { InfrastructureError } from '../support/errors.js';
import type { Frame } from './channel.js';

// Unhandled rejections are reported in a task of their own, which a bare command could overtake.
const AFTER_A_TASK = `matchMedia('(scripting: none)').matches ? '' : new Promise((resolve) => {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => resolve('');
  port2.postMessage(0);
})`;

/** Over a socket, a frame's events come before its answers. */
export async function flushFrames(frames: Frame[]): Promise<void> {
  for (const outcome of await Promise.allSettled(frames.map((frame) => frame.run(AFTER_A_TASK, 'isolated')))) {
    if (outcome.status === 'rejected' && outcome.reason instanceof InfrastructureError) throw outcome.reason;
  }
}

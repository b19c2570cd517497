import { type Frame, type InputStep, lacking } from '../../channel/channel.js';
import type { Point } from '../../injected/protocol.js';
import type { Target } from '../context/target.js';
import { throwIfPhaseOver } from '../steps/phase.js';
import { about, type Wait } from '../waiting/wait.js';
import { aim, sendGuarded } from './pointer.js';

const STEPS = 5;

export async function drag(wait: Wait, destination: Target, positions: { from?: Point; to?: Point }): Promise<void> {
  const { tab, user } = wait.target;
  if (user.channel.lacks.has('nativeDrag') && (await wait.reach({ kind: 'read', what: 'isDraggable' })).value) {
    throw lacking(user.channel, 'nativeDrag');
  }
  let frame: Frame | undefined;
  const release = () => wait.answered(tab.input([{ type: 'up', button: 'left', count: 1 }], frame));

  const start = await wait.until(async () => {
    const aimed = await aim(wait, { presses: 1, position: positions.from });
    const { x, y } = aimed.point!;
    frame = aimed.frame;
    // The drag must begin before the destination is looked for: it may appear only then, or need a scroll.
    const nudges = [3, 8].map((by): InputStep => ({ type: 'move', x: x + by, y: y + by }));
    const steps: InputStep[] = [{ type: 'move', x, y }, { type: 'down', button: 'left', count: 1 }, ...nudges];
    await sendGuarded(wait, aimed.stops, () => tab.input(steps, frame), true).catch(async (error) => {
      await release();
      throw error;
    });
    return { x, y };
  });
  try {
    const goal = { presses: 0, allowCover: true, position: positions.to };
    const aimed = await wait.until(() => aim(wait, goal, destination).catch(about('the destination')));
    const end = aimed.point!;
    // The start may be in the coordinates of another frame.
    const from = frame || aimed.frame ? { x: Math.max(0, end.x - STEPS), y: end.y } : start;
    const along = (part: number): InputStep => ({
      type: 'move',
      x: from.x + (end.x - from.x) * part,
      y: from.y + (end.y - from.y) * part,
    });
    frame = aimed.frame;
    throwIfPhaseOver();
    // The second move to the end gives dragover, after the first has given dragenter.
    await wait.answered(
      tab.input([...Array.from({ length: STEPS }, (_, at) => along((at + 1) / STEPS)), along(1)], frame),
    );
  } finally {
    await release();
  }
}

import { type Frame, type InputStep, unlessGone } from '../../channel/channel.js';
import type { Point } from '../../injected/protocol.js';
import type { Target } from '../context/target.js';
import { throwIfPhaseOver } from '../steps/phase.js';
import { callEngine } from '../waiting/call-engine.js';
import { about, type Wait } from '../waiting/wait.js';
import { aim, type Aimed, sendGuarded } from './pointer.js';
import { ScriptedDrag } from './scripted-drag.js';
import { sendInput } from './send.js';

const STEPS = 5;
// Past the distance at which browsers and libraries take a press for a drag.
const NUDGES = [3, 8];

export async function drag(wait: Wait, destination: Target, positions: { from?: Point; to?: Point }): Promise<void> {
  const { tab, userContext } = wait.target;
  const script = userContext.channel.lacks.has('nativeDrag') ? new ScriptedDrag(wait) : undefined;
  let frame: Frame | undefined;
  const release = () => wait.answered(tab.input([{ type: 'up', button: 'left', count: 1 }], frame));

  const start = await wait.until(async () => {
    const aimed = await aim(wait, { presses: 1, startsDrag: true, position: positions.from });
    const { x, y } = aimed.point!;
    frame = aimed.frame;
    await script?.watch(aimed);
    const steps: InputStep[] = [
      { type: 'move', x, y },
      { type: 'down', button: 'left', count: 1 },
      // The drag must begin before the destination is looked for: it may appear only then, or need a scroll.
      ...NUDGES.map((by): InputStep => ({ type: 'move', x: x + by, y: y + by })),
    ];
    await sendGuarded(wait, aimed.route, () => tab.input(steps, frame), true).catch(async (error) => {
      await release();
      await script?.end();
      throw error;
    });
    return aimed;
  });
  const moveMouse = async ({ x, y }: Point, within: Aimed) => {
    throwIfPhaseOver();
    frame = within.frame;
    await wait.answered(sendInput(tab, [{ type: 'move', x, y }], frame));
    await awaitLayout(wait, within);
  };
  try {
    await awaitLayout(wait, start);
    const isScripted = await script?.start();
    if (isScripted) await awaitLayout(wait, start);
    const goal = { presses: 0, isDrop: true, position: positions.to };
    const end = await wait.until(() => aim(wait, goal, destination).catch(about('the destination')));
    if (script && isScripted) {
      const isSameDocument = JSON.stringify(wait.target.frames) === JSON.stringify(destination.frames);
      for (const point of path(isSameDocument ? start.ownPoint : undefined, end.ownPoint!)) {
        await script.move(point, end);
        await awaitLayout(wait, end);
      }
      await script.drop(end);
    } else {
      for (const point of path(start.frame || end.frame ? undefined : start.point, end.point!))
        await moveMouse(point, end);
    }
  } finally {
    await release();
    await script?.end();
  }
}

/** Without `from`, as when that is in the coordinates of another frame, it starts just beside the end. */
function path(from: Point | undefined, to: Point): Point[] {
  const { x, y } = from ?? { x: Math.max(0, to.x - STEPS), y: to.y };
  // A move onto an element gives dragenter, and only the next gives dragover. That may put another element there.
  // BiDi drops a move to where the pointer is, so one of them goes a pixel aside.
  const parts = Array.from({ length: STEPS }, (_, at) => (at + 1) / STEPS);
  const way = parts.map((part) => ({ x: x + (to.x - x) * part, y: y + (to.y - y) * part }));
  return [...way, { x: Math.abs(to.x - 1), y: to.y }, to, to];
}

/** A sortable list ignores the pointer while its items slide, so a drag that did not wait would end by chance. */
async function awaitLayout(wait: Wait, { route }: Aimed): Promise<void> {
  const { frame, world } = route.at(-1)!;
  await wait.answered(callEngine(wait.target.userContext.engine, frame, world, 'awaitLayout()')).catch(unlessGone);
}

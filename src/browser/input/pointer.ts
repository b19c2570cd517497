// Sends real input to an element that is ready for it, once.
import {
  DocumentGoneError,
  type Frame,
  type InputStep,
  type MouseButton,
  WindowClosedError,
} from '../../channel/channel.js';
import type { AimedPoint, Landing, Point, PointerGoal } from '../../injected/protocol.js';
import { within } from '../../support/time.js';
import type { Target } from '../context/target.js';
import { throwIfPhaseOver } from '../steps/phase.js';
import { aboutFrame, NotYet, type FrameQuery, type Wait } from '../waiting/wait.js';
import { sendInput } from './send.js';

// The page's word on where input landed follows the browser's receipt closely, unless no event reached it.
const LANDING_MS = 40;

export interface Aimed {
  /** In the viewport of `frame`, or else of the window. Absent when there is nothing to do. */
  point?: Point;
  frame?: Frame;
  /** In the viewport of the element's own document. */
  ownPoint?: Point;
  route: FrameQuery[];
  wasMixed?: boolean;
}

/** One turn of `wait`. When `goal.presses` is above 0, it leaves a guard in every document on the way. */
export async function aim(wait: Wait, goal: Omit<PointerGoal, 'kind'>, target?: Target): Promise<Aimed> {
  const route = await wait.route(target);
  const inFrame = (await wait.ask(route.at(-1)!, { kind: 'pointer', ...goal })).value as AimedPoint | undefined;
  if (!inFrame) return { route };
  let point = inFrame;
  const presses = inFrame.because ? 0 : goal.presses;
  try {
    for (const frameQuery of route.slice(0, -1).reverse()) {
      const { allowCover, startsDrag, isDrop } = goal;
      const through = { kind: 'framePoint', point, presses, allowCover, startsDrag, isDrop } as const;
      point = (await wait.ask(frameQuery, through).catch(aboutFrame)).value as AimedPoint;
    }
  } catch (error) {
    if (error instanceof NotYet) await Promise.all(route.map((frameQuery) => landing(wait, frameQuery, 'disarm')));
    throw error;
  }
  const frame = wait.target.tab.takesInputByFrame && inFrame.isForeign ? route.at(-1)!.frame : undefined;
  const { x, y } = frame ? inFrame : point.forInput;
  if (inFrame.because) {
    throwIfPhaseOver();
    await wait.answered(wait.target.tab.input([{ type: 'move', x, y }], frame));
    throw new NotYet({ found: [inFrame.because] });
  }
  return { point: { x, y }, frame, ownPoint: { x: inFrame.x, y: inFrame.y }, route, wasMixed: inFrame.isMixed };
}

/** Sends input past the guards that are waiting for it. If they swallowed it, the turn counts as missed. */
export async function sendGuarded(
  wait: Wait,
  route: FrameQuery[],
  send: () => Promise<void>,
  endsAtOnce = false,
): Promise<void> {
  throwIfPhaseOver();
  const own = route.at(-1)!;
  // Asking ahead of time saves a round trip.
  const early =
    wait.target.userContext.channel.isSocket && !endsAtOnce ? landing(wait, own, 'awaitLanding') : undefined;
  early?.catch(() => {});
  await wait.answered(send());
  const inOwn = (early && (await within(LANDING_MS, early, () => undefined))) ?? (await landing(wait, own, 'disarm'));
  const inOuter = await Promise.all(route.slice(0, -1).map((frameQuery) => landing(wait, frameQuery, 'disarm')));
  if (inOwn === 'miss' || (inOwn === 'unseen' && inOuter.includes('miss'))) {
    throw new NotYet({ found: ['another element takes its place whenever the input arrives'] });
  }
}

async function landing(wait: Wait, { frame, world }: FrameQuery, call: 'awaitLanding' | 'disarm'): Promise<Landing> {
  const answer = frame.run(`window.__selenaut?.${call}()??"hit"`, world).catch((error) => {
    // A swallowed event takes no document away.
    if (error instanceof DocumentGoneError || error instanceof WindowClosedError) return 'hit';
    throw error;
  });
  return (await (call === 'disarm' ? wait.answered(answer) : answer)) as Landing;
}

export interface Press {
  button: MouseButton;
  presses: number;
  modifiers: string[];
  position?: Point;
  unlessChecked?: boolean;
  isTouch?: boolean;
  mayChoose?: boolean;
}

export function press(wait: Wait, { button, modifiers, ...goal }: Press): Promise<Aimed> {
  return wait.until(async () => {
    const aimed = await aim(wait, goal);
    const { point, frame, route } = aimed;
    if (!point) return aimed;
    const presses = Array.from({ length: goal.presses }, (_, at): InputStep[] => [
      { type: 'down', button, count: at + 1 },
      { type: 'up', button, count: at + 1 },
    ]);
    const own: InputStep[] = goal.isTouch
      ? [{ type: 'tap', ...point }]
      : [{ type: 'move', ...point }, ...presses.flat()];
    const steps = whileHeld(modifiers, own);
    const send = () => sendInput(wait.target.tab, steps, frame);
    await (goal.presses > 0 ? sendGuarded(wait, route, send) : wait.answered(send()));
    return aimed;
  });
}

export function whileHeld(keys: string[], steps: InputStep[]): InputStep[] {
  return [
    ...keys.map((key): InputStep => ({ type: 'keyDown', key })),
    ...steps,
    ...keys.toReversed().map((key): InputStep => ({ type: 'keyUp', key })),
  ];
}

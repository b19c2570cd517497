// Sends real input to an element that is ready for it, once.
import { DocumentGoneError, type InputStep, type MouseButton, WindowClosedError } from '../channel/channel.js';
import type { Landing, Point, PointerGoal } from '../injected/protocol.js';
import { throwIfPhaseOver } from './phase.js';
import type { Target } from './target.js';
import { aboutFrame, NotYet, type Stop, type Wait } from './wait.js';
import { within } from '../support/time.js';

// The page's word on where input landed follows the browser's receipt closely, unless no event reached it.
const LANDING_MS = 40;
const DRAG_STEPS = 5;

export interface Aimed {
  /** In the top document's viewport. Absent when there is nothing to do. */
  point?: Point;
  stops: Stop[];
}

/** One turn of `wait`. When `goal.presses` is above 0, it leaves a guard in every document on the way. */
export async function aim(wait: Wait, goal: Omit<PointerGoal, 'kind'>, target?: Target): Promise<Aimed> {
  const stops = await wait.route(target);
  let point = (await wait.ask(stops.at(-1)!, { kind: 'pointer', ...goal })).value as Point | undefined;
  if (!point) return { stops };
  try {
    for (const stop of stops.slice(0, -1).reverse()) {
      const through = { kind: 'framePoint', point, presses: goal.presses, allowCover: goal.allowCover } as const;
      point = (await wait.ask(stop, through).catch(aboutFrame)).value as Point;
    }
  } catch (error) {
    if (error instanceof NotYet) await Promise.all(stops.map((stop) => landing(wait, stop, 'disarm')));
    throw error;
  }
  return { point, stops };
}

/** Sends input past the guards that are waiting for it. If they swallowed it, the turn counts as missed. */
export async function sendGuarded(
  wait: Wait,
  stops: Stop[],
  send: () => Promise<void>,
  endsAtOnce = false,
): Promise<void> {
  throwIfPhaseOver();
  const own = stops.at(-1)!;
  // Asking ahead of time saves a round trip.
  const early = wait.target.visit.channel.isSocket && !endsAtOnce ? landing(wait, own, 'awaitLanding') : undefined;
  early?.catch(() => {});
  await wait.answered(send());
  const inOwn = (early && (await within(LANDING_MS, early, () => undefined))) ?? (await landing(wait, own, 'disarm'));
  const inOuter = await Promise.all(stops.slice(0, -1).map((stop) => landing(wait, stop, 'disarm')));
  if (inOwn === 'miss' || (inOwn === 'unseen' && inOuter.includes('miss'))) {
    throw new NotYet({ found: ['another element takes its place whenever the input arrives'] });
  }
}

async function landing(wait: Wait, { frame, world }: Stop, call: 'awaitLanding' | 'disarm'): Promise<Landing> {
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
}

export function press(wait: Wait, { button, modifiers, ...goal }: Press): Promise<void> {
  return wait.until(async () => {
    const { point, stops } = await aim(wait, goal);
    if (!point) return;
    const presses = Array.from({ length: goal.presses }, (_, at): InputStep[] => [
      { type: 'down', button, count: at + 1 },
      { type: 'up', button, count: at + 1 },
    ]);
    const steps = whileHeld(modifiers, [{ type: 'move', ...point }, ...presses.flat()]);
    const send = () => wait.target.tab.input(steps);
    await (goal.presses > 0 ? sendGuarded(wait, stops, send) : (throwIfPhaseOver(), wait.answered(send())));
  });
}

export function whileHeld(keys: string[], steps: InputStep[]): InputStep[] {
  return [
    ...keys.map((key): InputStep => ({ type: 'keyDown', key })),
    ...steps,
    ...keys.toReversed().map((key): InputStep => ({ type: 'keyUp', key })),
  ];
}

export async function drag(wait: Wait, destination: Target, positions: { from?: Point; to?: Point }): Promise<void> {
  const { tab } = wait.target;
  const send = (...steps: InputStep[]) => (throwIfPhaseOver(), wait.answered(tab.input(steps)));
  const release = () => wait.answered(tab.input([{ type: 'up', button: 'left', count: 1 }]));
  const aboutDestination = (error: unknown): never => {
    throw error instanceof NotYet
      ? new NotYet({ ...error.miss, found: [`the destination: ${error.miss.found[0]}`, ...error.miss.found.slice(1)] })
      : error;
  };

  // The drag must begin before the destination is looked for: it may appear only then, or need a scroll.
  const nudges = ({ x, y }: Point) => [3, 8].map((by): InputStep => ({ type: 'move', x: x + by, y: y + by }));
  const start = await wait.until(async () => {
    const { point, stops } = await aim(wait, { presses: 1, position: positions.from });
    await sendGuarded(
      wait,
      stops,
      () => tab.input([{ type: 'move', ...point! }, { type: 'down', button: 'left', count: 1 }, ...nudges(point!)]),
      true,
    ).catch(async (error) => {
      await release();
      throw error;
    });
    return point!;
  });
  try {
    const { point } = await wait.until(() =>
      aim(wait, { presses: 0, allowCover: true, position: positions.to }, destination).catch(aboutDestination),
    );
    const along = (fraction: number): InputStep => ({
      type: 'move',
      x: start.x + (point!.x - start.x) * fraction,
      y: start.y + (point!.y - start.y) * fraction,
    });
    // The second move to the end gives dragover, after the first has given dragenter.
    await send(...Array.from({ length: DRAG_STEPS }, (_, at) => along((at + 1) / DRAG_STEPS)), along(1));
  } finally {
    await release();
  }
}

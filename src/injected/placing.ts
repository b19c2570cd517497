// The animations and styles that decide where an element is.
import { shownParent } from './dom';

const PLACING_PROPERTY =
  /^(left|top|right|bottom|inset|transform|translate|scale|rotate|(max|min)?(width|height)|margin|padding|flex|grid|offset)/i;
export const PLACING_DECLARATIONS =
  /(?:left|top|right|bottom|inset|transform|translate|scale|width|height|margin)\s*:[^;]*/g;

/** Whether anything in the document is sliding to another place. */
export function isAnythingAnimated(): boolean {
  return document.getAnimations().filter(isPlacing).some(endsSoon);
}

/** Sees also the slow start and the delay of a transition, during which nothing seems to move. */
export function isAnimated(element: Element): boolean {
  return placingAnimations(element).some(endsSoon);
}

export function placingAnimations(element: Element): Animation[] {
  const found: Animation[] = [];
  for (let at: Element | null = element; at; at = shownParent(at))
    found.push(...(at.getAnimations?.().filter(isPlacing) ?? []));
  return found;
}

function isPlacing({ playState, effect }: Animation): boolean {
  if (playState !== 'running' || !effect) return false;
  return (effect as KeyframeEffect)
    .getKeyframes()
    .some((frame) => Object.keys(frame).some((key) => key !== 'offset' && PLACING_PROPERTY.test(key)));
}

/** Endless and scroll-driven animations are judged by what they do to the box. */
export function endsSoon({ effect }: Animation): boolean {
  const { endTime, localTime } = effect!.getComputedTiming();
  return typeof endTime === 'number' && endTime - Number(localTime) <= 3000;
}

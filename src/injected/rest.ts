// Whether an element has stopped moving.
import { now, observe } from './clock';
import { lineage, shownParent } from './dom';
import { boxOf } from './state';

const ONE_FRAME_MS = 14;
// Animations that run on a timer may stand still for several frames between two steps.
const AFTER_MOVEMENT_MS = 100;
const AFTER_MOVEMENT_FRAMES = 4;
const PLACING_PROPERTY =
  /^(left|top|right|bottom|inset|transform|translate|scale|rotate|(max|min)?(width|height)|margin|padding|flex|grid|offset)/i;
const PLACING_DECLARATIONS = /(?:left|top|right|bottom|inset|transform|translate|scale|width|height|margin)\s*:[^;]*/g;

const lastPlaced = new WeakMap<Node, number>();

observe({ attributeFilter: ['style'], attributeOldValue: true }, (records) => {
  const placing = (style: string | null) => String(style?.match(PLACING_DECLARATIONS));
  const time = now();
  for (const { target, oldValue } of records) {
    if (placing(oldValue) !== placing((target as Element).getAttribute('style'))) lastPlaced.set(target, time);
  }
});

export class RestWatch {
  private hasMoved = false;
  private place = '';
  private since = 0;
  private looks = 0;

  /** Where no script runs, only CSS can move things. */
  constructor(private readonly hasScripts: boolean) {}

  /** Call once a frame. */
  isAtRest(element: Element): boolean {
    if (!this.hasScripts) return !isAnimated(element);
    const { x, y, width, height } = boxOf(element);
    const place = `${x} ${y} ${width} ${height}`;
    const time = now();
    if (place !== this.place) {
      this.hasMoved ||= this.place !== '';
      this.place = place;
      this.since = time;
      this.looks = 0;
    }
    this.looks++;
    if (isAnimated(element)) {
      this.hasMoved = true;
      return false;
    }
    const placedLately = lineage(element).some(
      (each) => time - (lastPlaced.get(each) ?? -Infinity) < AFTER_MOVEMENT_MS,
    );
    this.hasMoved ||= placedLately;
    // On a busy machine time passes while the page gets no turn, so frames are counted too.
    if (this.hasMoved) return time - this.since >= AFTER_MOVEMENT_MS && this.looks > AFTER_MOVEMENT_FRAMES;
    return time - this.since >= ONE_FRAME_MS;
  }

  /** Our own scrolling is not the page's movement. */
  restart(): void {
    this.place = '';
  }
}

/** Sees also the slow start and the delay of a transition, during which nothing seems to move. */
export function isAnimated(element: Element): boolean {
  for (let at: Element | null = element; at; at = shownParent(at)) {
    if (at.getAnimations?.().some(willMove)) return true;
  }
  return false;
}

function willMove(animation: Animation): boolean {
  const effect = animation.effect as KeyframeEffect | null;
  if (animation.playState !== 'running' || !effect) return false;
  // Endless and scroll-driven animations are judged by what they do to the box.
  const timing = effect.getComputedTiming();
  if (typeof timing.endTime !== 'number' || timing.endTime - Number(timing.localTime) > 3000) return false;
  return effect
    .getKeyframes()
    .some((frame) => Object.keys(frame).some((key) => key !== 'offset' && PLACING_PROPERTY.test(key)));
}

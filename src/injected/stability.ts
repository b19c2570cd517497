// Whether an element has stopped moving.
import { later, now, observe } from './clock';
import { lineage, shownParent } from './dom';
import { boxOf } from './state';

const ONE_FRAME_MS = 14;
// Animations that run on a timer may stand still for several frames between two steps.
const AFTER_MOVEMENT_MS = 100;
const AFTER_MOVEMENT_FRAMES = 4;
// Well above that, since a page that was busy or loading has had no turn for its next step.
const PLACED_LATELY_MS = 1000;
const PLACING_PROPERTY =
  /^(left|top|right|bottom|inset|transform|translate|scale|rotate|(max|min)?(width|height)|margin|padding|flex|grid|offset)/i;
const PLACING_DECLARATIONS = /(?:left|top|right|bottom|inset|transform|translate|scale|width|height|margin)\s*:[^;]*/g;

// A busy browser holds timers up while frames and clocks go on. Timers keep their order, though: once one of ours has
// fired, so has each of the page's that was due before it. So the waits below are timers, and no readings of a clock.
const lastPlaced = new WeakMap<Node, number>();
let placings = 0;
let oldPlacings = 0;

observe({ attributeFilter: ['style'], attributeOldValue: true }, (records) => {
  const placing = (style: string | null) => String(style?.match(PLACING_DECLARATIONS));
  const placed = records.filter(
    ({ target, oldValue }) => placing(oldValue) !== placing((target as Element).getAttribute('style')),
  );
  if (placed.length === 0) return;
  const number = ++placings;
  for (const { target } of placed) lastPlaced.set(target, number);
  later(PLACED_LATELY_MS, () => (oldPlacings = number));
});

export class StabilityWatch {
  private hasMoved = false;
  private place = '';
  private since = 0;
  private looks = 0;
  private animationSince = 0;
  private pause?: { isOver: boolean };

  /** Where no script runs, only CSS can move things. */
  constructor(private readonly hasScripts: boolean) {}

  get hasSeenMovement(): boolean {
    return this.hasMoved;
  }

  /** Call once a frame. */
  isStable(element: Element): boolean {
    if (!this.hasScripts) return !isAnimated(element);
    const { x, y, width, height } = boxOf(element);
    const place = `${x} ${y} ${width} ${height}`;
    const time = now();
    const animations = placingAnimations(element);
    const animationTime = animations.length > 0 ? Number(document.timeline.currentTime) : 0;
    if (place !== this.place) {
      this.hasMoved ||= this.place !== '';
      this.place = place;
      this.since = time;
      this.animationSince = animationTime;
      this.looks = 0;
      this.pause = undefined;
    }
    this.looks++;
    if (animations.some(endsSoon)) {
      this.hasMoved = true;
      return false;
    }
    // A busy browser starts animations late and stops their clock between frames. A still box then proves nothing.
    if (animations.some(({ pending }) => pending)) this.animationSince = animationTime;
    if (animations.length > 0 && animationTime - this.animationSince < ONE_FRAME_MS) return false;
    const placedLately = lineage(element).some((each) => (lastPlaced.get(each) ?? 0) > oldPlacings);
    this.hasMoved ||= placedLately;
    if (!this.hasMoved) return time - this.since >= ONE_FRAME_MS;
    this.pause ??= startPause();
    return this.pause.isOver && this.looks > AFTER_MOVEMENT_FRAMES;
  }

  /** Our own scrolling is not the page's movement. */
  restart(): void {
    this.place = '';
  }
}

function startPause(): { isOver: boolean } {
  const pause = { isOver: false };
  later(AFTER_MOVEMENT_MS, () => (pause.isOver = true));
  return pause;
}

/** Whether anything in the document is sliding to another place. */
export function isAnythingAnimated(): boolean {
  return document.getAnimations().filter(isPlacing).some(endsSoon);
}

/** Sees also the slow start and the delay of a transition, during which nothing seems to move. */
export function isAnimated(element: Element): boolean {
  return placingAnimations(element).some(endsSoon);
}

function placingAnimations(element: Element): Animation[] {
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
function endsSoon({ effect }: Animation): boolean {
  const { endTime, localTime } = effect!.getComputedTiming();
  return typeof endTime === 'number' && endTime - Number(localTime) <= 3000;
}

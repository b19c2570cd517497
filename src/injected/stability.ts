// Whether an element has stopped moving.
import { now, observe } from './clock';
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

const lastPlaced = new WeakMap<Node, number>();

observe({ attributeFilter: ['style'], attributeOldValue: true }, (records) => {
  const placing = (style: string | null) => String(style?.match(PLACING_DECLARATIONS));
  const time = now();
  for (const { target, oldValue } of records) {
    if (placing(oldValue) !== placing((target as Element).getAttribute('style'))) lastPlaced.set(target, time);
  }
});

export class StabilityWatch {
  private hasMoved = false;
  private place = '';
  private since = 0;
  private looks = 0;
  private animationSince = 0;

  /** Where no script runs, only CSS can move things. */
  constructor(private readonly hasScripts: boolean) {}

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
    }
    this.looks++;
    if (animations.some(endsSoon)) {
      this.hasMoved = true;
      return false;
    }
    // A busy browser starts animations late and stops their clock between frames. A still box then proves nothing.
    if (animations.some(({ pending }) => pending)) this.animationSince = animationTime;
    if (animations.length > 0 && animationTime - this.animationSince < ONE_FRAME_MS) return false;
    const placedLately = lineage(element).some((each) => time - (lastPlaced.get(each) ?? -Infinity) < PLACED_LATELY_MS);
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

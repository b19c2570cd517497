// Whether an element has stopped moving.
import { later, nextFrame, now, observe, sleep } from './clock';
import { lineage } from './dom';
import { withNatives } from './natives';
import { endsSoon, isAnimated, PLACING_DECLARATIONS, placingAnimations } from './placing';
import { boxOf } from './state';

const ONE_FRAME_MS = 14;
// A timer of ours that is this long fires after a page's timer for 60 steps a second.
const ONE_STEP_MS = 17;
// Animations that run on a timer may stand still for several frames between two steps.
const AFTER_MOVEMENT_MS = 100;
const AFTER_MOVEMENT_FRAMES = 4;
const TURN_MS = 25;
const AFTER_PLACING_TURNS = 6;
// Time for the page to hear of a CSS animation's end, and to start another.
const AFTER_ANIMATION_FRAMES = 2;

// A busy browser holds timers up while frames and clocks go on. Timers keep their order, though: once one of ours has
// fired, so has each of the page's that was due before it. So the waits below are timers, and no readings of a clock.
let turns = 0;
let lastTurn = 0;
/** For each element that a script has placed, the turn by which a next step would have come. */
const placedUntil = new WeakMap<Node, number>();

/** Short ones, so that the time in which a page is busy or loading, and cannot take a step, hardly counts. */
async function countTurns(): Promise<void> {
  while (turns < lastTurn) {
    const frame = withNatives(nextFrame);
    await withNatives(() => sleep(TURN_MS));
    await frame;
    if (document.readyState !== 'loading') turns++;
  }
}

observe({ attributeFilter: ['style'], attributeOldValue: true }, (records) => {
  const placing = (style: string | null) => String(style?.match(PLACING_DECLARATIONS));
  const placed = records.filter(
    ({ target, oldValue }) => placing(oldValue) !== placing((target as Element).getAttribute('style')),
  );
  if (placed.length === 0) return;
  const isCounting = turns < lastTurn;
  lastTurn = turns + AFTER_PLACING_TURNS;
  for (const { target } of placed) placedUntil.set(target, lastTurn);
  if (!isCounting) void countTurns();
});

export class StabilityWatch {
  private hasSeenAny = false;
  /** Its box has changed where no CSS animation explains that. */
  private hasStepped = false;
  private wasAnimated = false;
  private isAnimated = false;
  private place = '';
  private since = 0;
  private looks = 0;
  private animationSince = 0;
  private pause?: { isOver: boolean };
  private restMs?: number;

  /** Where no script runs, only CSS can move things. */
  constructor(private readonly hasScripts: boolean) {}

  get hasSeenMovement(): boolean {
    return this.hasSeenAny;
  }

  /** When to look again, if that is sooner than the next frame. */
  get nextLookMs(): number | undefined {
    return this.restMs;
  }

  /** Call once a frame. */
  isStable(element: Element): boolean {
    if (!this.hasScripts) return !isAnimated(element);
    const time = now();
    const animations = placingAnimations(element);
    const animationTime = animations.length > 0 ? Number(document.timeline.currentTime) : 0;
    const { x, y, width, height } = boxOf(element);
    const place = `${x} ${y} ${width} ${height}`;
    const isExplained = this.isAnimated;
    this.isAnimated = animations.some(endsSoon);
    if (place !== this.place || isExplained) {
      this.hasStepped ||= this.place !== '' && !isExplained && !this.isAnimated;
      this.place = place;
      this.since = time;
      this.animationSince = animationTime;
      this.looks = 0;
      this.pause = undefined;
    }
    this.looks++;
    this.restMs = undefined;
    this.wasAnimated ||= this.isAnimated;
    const isPlacedLately = lineage(element).some((each) => (placedUntil.get(each) ?? 0) > turns);
    this.hasSeenAny ||= this.hasStepped || this.isAnimated || isPlacedLately;
    if (this.isAnimated) return false;
    // A busy browser starts animations late and stops their clock between frames. A still box then proves nothing.
    if (animations.some(({ pending }) => pending)) this.animationSince = animationTime;
    if (animations.length > 0 && animationTime - this.animationSince < ONE_FRAME_MS) return false;
    if (this.hasStepped || isPlacedLately) {
      this.pause ??= startPause();
      return this.pause.isOver && this.looks > AFTER_MOVEMENT_FRAMES;
    }
    if (this.wasAnimated && this.looks <= AFTER_ANIMATION_FRAMES) return false;
    if (time - this.since >= ONE_FRAME_MS) return true;
    // A frame has passed, so what is left need not take a whole one.
    if (this.looks > 1) this.restMs = ONE_STEP_MS - (time - this.since);
    return false;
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

// The page can change between our last look and the arrival of the input. The guard sees where the input lands, and
// swallows it if that is the wrong element, so that Node can try again without anything having happened twice.
import { later, NativePromise } from './clock';
import { type DoubleClickWatch, watchDoubleClick } from './double-click';
import { withNatives } from './natives';
import type { Landing } from './protocol';

const POINTER_EVENTS = [
  'pointerdown',
  'mousedown',
  'pointerup',
  'mouseup',
  'click',
  'auxclick',
  'dblclick',
  'contextmenu',
];
const KEY_EVENTS = ['keydown', 'keypress', 'beforeinput', 'keyup'];

interface Guard {
  landing: Landing;
  /** Settles in a task after the input's last event, when the page's handlers have run. */
  ended: Promise<void>;
  /** The landing, if no event came at all. */
  whenUnseen: () => Landing;
  disarm(): void;
}

let current: Guard | undefined;

/** `wentAstray` decides when no event was seen: the page may have stopped them, or a frame has taken them. */
export function guardPointer(
  presses: number,
  isRight: (path: EventTarget[]) => boolean,
  wentAstray: () => boolean,
  isTouch = false,
): void {
  let releases = 0;
  const doubleClick = presses === 2 ? watchDoubleClick() : undefined;
  arm(
    // A touch whose end is swallowed makes no click.
    isTouch ? [...POINTER_EVENTS, 'touchstart', 'touchend'] : POINTER_EVENTS,
    isRight,
    (event) => event.type === 'pointerup' && ++releases === presses,
    () => (wentAstray() ? 'miss' : 'unseen'),
    doubleClick,
  );
}

/**
 * `receive` is called once, as the first key arrives, and says whether it is in the right place. `hasEffect` decides
 * when no event was seen: the page may have stopped them, or the keys went astray.
 */
export function guardKeys(receive: () => boolean, hasEffect: () => boolean): void {
  const isLast = () => current?.landing === 'hit';
  arm(KEY_EVENTS, receive, isLast, () => (hasEffect() ? 'hit' : 'miss'));
}

/** Waits for the input to arrive. */
export async function awaitLanding(): Promise<Landing> {
  const guard = current;
  await guard?.ended;
  return guard?.landing ?? 'unseen';
}

/** For when the input has been sent in full. */
export function disarm(): Landing {
  const guard = current;
  current = undefined;
  guard?.disarm();
  return guard?.landing === 'unseen' ? guard.whenUnseen() : (guard?.landing ?? 'unseen');
}

function arm(
  types: string[],
  isRight: (path: EventTarget[]) => boolean,
  isLast: (event: Event) => boolean,
  whenUnseen: () => Landing,
  doubleClick?: DoubleClickWatch,
): void {
  current?.disarm();
  let end: () => void;
  const listener = (event: Event): void =>
    withNatives(() => {
      if (!event.isTrusted) return;
      // The key may have gone down before the guard was there.
      if (event.type === 'keyup' && guard.landing === 'unseen') return;
      if (guard.landing === 'unseen') guard.landing = isRight(event.composedPath()) ? 'hit' : 'miss';
      if (guard.landing === 'miss') {
        event.preventDefault();
        event.stopImmediatePropagation();
      }
      if (guard.landing === 'hit') doubleClick?.see(event);
      if (isLast(event)) later(0, () => withNatives(() => guard.disarm()));
    });
  const guard: Guard = {
    landing: 'unseen',
    ended: new NativePromise((resolve) => (end = resolve)),
    whenUnseen,
    disarm() {
      for (const type of types) window.removeEventListener(type, listener, true);
      doubleClick?.complete();
      end();
    },
  };
  for (const type of types) window.addEventListener(type, listener, true);
  current = guard;
}

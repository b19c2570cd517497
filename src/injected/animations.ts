// `animations: "skip"`. It runs in the page's world, ahead of the page's scripts where the channel can.

const MARK = Symbol.for('selenaut.animations');
const FRAME_FALLBACK_MS = 50;
// What goes away within this time is leaving, and what takes longer is being shown.
const LONGEST_EXIT_MS = 1000;
// A transition tells of its start before its delay, but a CSS animation only after. So what may set one off counts too.
const EVENTS = ['transitionrun', 'animationstart', 'pointerover', 'pointerdown', 'focusin', 'change', 'load'];
const DRAG_EVENTS = ['pointermove', 'pointerup', 'dragover', 'drop', 'dragend'];

// The page, or its test, may replace the timers later.
const requestFrame = window.requestAnimationFrame.bind(window);
const later = window.setTimeout.bind(window);
const roots = new Set<WeakRef<Document | ShadowRoot>>();
const scripted = new Set<Animation>();
const timed = new WeakSet<Animation>();
let turn: object | undefined;
let isDragging = false;

/** Once a frame, and never in the call that starts one: a page may start the next animation whenever one ends. */
function finishSoon(): void {
  if (turn) return;
  const own = (turn = {});
  const run = () => {
    if (turn !== own) return;
    turn = undefined;
    if (!isDragging) quietly(finishAll);
  };
  requestFrame(run);
  later(run, FRAME_FALLBACK_MS);
}

function quietly(work: () => void): void {
  try {
    work();
  } catch {
    // The page has broken a built-in, so its animations play.
  }
}

function finishAll(): void {
  const animations = [...scripted];
  scripted.clear();
  for (const reference of roots) {
    const root = reference.deref();
    if (root) animations.push(...root.getAnimations());
    else roots.delete(reference);
  }
  const finite = animations.filter((animation) => endsByItself(animation) && !limitsTimeShown(animation));
  for (const animation of finite) animation.finish();
  // Chromium fires their events in the next frame, and does not ask for one itself.
  if (finite.length > 0) finishSoon();
}

function endsByItself({ playState, playbackRate, timeline, effect }: Animation): boolean {
  const isRunning = playState === 'running' && playbackRate !== 0 && timeline instanceof DocumentTimeline;
  return isRunning && Number.isFinite(effect?.getComputedTiming().endTime);
}

/**
 * Whether it takes its element away after a while, as with a toast or its progress bar. That is no mere motion: skipping
 * it would hide what a user has time to read. It is tried out by seeking, which fires no event before the next frame.
 */
function limitsTimeShown(animation: Animation): boolean {
  if (timed.has(animation)) return true;
  const { target } = animation.effect as KeyframeEffect;
  const [start, end] = [Number(animation.currentTime), Number(animation.effect!.getComputedTiming().endTime)];
  if (!target || animation.playbackRate < 0 || end - start <= LONGEST_EXIT_MS) return false;
  const looks = [0, 0.25, 0.5, 1].map((part) => {
    animation.currentTime = start + (end - 1 - start) * part;
    return lookAt(target);
  });
  animation.currentTime = start;
  const last = looks.pop()!;
  const goes = looks.some(({ isDrawn, isInView }) => isDrawn && (!last.isDrawn || (isInView && !last.isInView)));
  if (goes) timed.add(animation);
  return goes;
}

function lookAt(element: Element): { isDrawn: boolean; isInView: boolean } {
  const { opacity, visibility } = getComputedStyle(element);
  const { left, top, right, bottom, width, height } = element.getBoundingClientRect();
  return {
    isDrawn: Number(opacity) > 0.05 && visibility === 'visible' && width >= 1 && height >= 1,
    isInView: right > 1 && bottom > 1 && left < innerWidth - 1 && top < innerHeight - 1,
  };
}

const observer = new MutationObserver(finishSoon);
const watched = new WeakSet<Node>();

/** Neither the events nor the changes of a shadow root reach the document. */
function watch(root: Document | ShadowRoot): void {
  if (watched.has(root)) return;
  watched.add(root);
  roots.add(new WeakRef(root));
  observer.observe(root, { subtree: true, childList: true, attributes: true });
  for (const name of EVENTS) root.addEventListener(name, finishSoon, { capture: true, passive: true });
  finishSoon();
}

/** For the roots that were there before this script, or that the HTML declares. */
function watchOpenRoots(root: Document | ShadowRoot): void {
  watch(root);
  for (const { shadowRoot } of root.querySelectorAll('*')) if (shadowRoot) watchOpenRoots(shadowRoot);
}

/** A proxy keeps the method's name, length and native look. */
function after<T, R>(holder: T, name: keyof T, hear: (result: R, self: T) => void): void {
  holder[name] = new Proxy(holder[name] as () => R, {
    apply(method, self: T, args) {
      const result = Reflect.apply(method, self, args) as R;
      quietly(() => hear(result, self));
      return result;
    },
  }) as T[keyof T];
}

function note(animation: Animation): void {
  scripted.add(animation);
  finishSoon();
}

/** A sortable list is deaf, by a timer, for as long as its items would slide. A drag can wait for that only if they do. */
function followDrag(event: Event): void {
  const { type, buttons } = event as PointerEvent;
  isDragging = type === 'dragover' || (type === 'pointermove' && buttons > 0);
  if (!isDragging && type !== 'pointermove') finishSoon();
}

if (!(MARK in window)) {
  Object.defineProperty(window, MARK, {});
  after(Element.prototype, 'attachShadow', watch);
  after(Element.prototype, 'animate', note);
  for (const name of ['play', 'reverse'] as const) after(Animation.prototype, name, (_, self) => note(self));
  quietly(() => watchOpenRoots(document));
  document.addEventListener('DOMContentLoaded', () => quietly(() => watchOpenRoots(document)));
  for (const name of DRAG_EVENTS) window.addEventListener(name, followDrag, { capture: true, passive: true });
}

export {};

// Time for the engine. It keeps running on pages that install fake timers.
import { isNative, withNatives } from './natives';

// eslint-disable-next-line @typescript-eslint/require-await
export const NativePromise = (async () => undefined)().constructor as PromiseConstructor;

const FRAME_FALLBACK_MS = 50;
// A signal that nothing refers to may be collected before it fires.
const signals: Record<number, AbortSignal> = {};
let signalCount = 0;

export function now(): number {
  return document.createEvent('Event').timeStamp;
}

export function later(ms: number, callback: () => void): void {
  if (isNative(window.setTimeout)) return void window.setTimeout(callback, ms);
  const id = signalCount++;
  signals[id] = AbortSignal.timeout(ms > 0 ? ms | 0 : 0);
  signals[id].onabort = () => {
    delete signals[id];
    callback();
  };
}

/** In a sandboxed frame that may not run scripts, our timers never fire either. */
export function hasTimers(): boolean {
  return !isNative(window.matchMedia) || !window.matchMedia('(scripting: none)').matches;
}

export function sleep(ms: number): Promise<void> {
  return new NativePromise((resolve) => later(ms, resolve));
}

/** Hidden tabs and off-screen frames get no animation frames, so a timer stands by. */
export function nextFrame(): Promise<void> {
  if (!isNative(window.requestAnimationFrame)) return sleep(17);
  return new NativePromise((resolve) => {
    window.requestAnimationFrame(() => resolve());
    later(FRAME_FALLBACK_MS, resolve);
  });
}

/** Tells whether the document has changed, and waits for it to. */
export class Changes {
  changed = false;
  private wake?: () => void;
  private readonly observer?: MutationObserver;

  constructor() {
    this.observer = observe({ childList: true, attributes: true, characterData: true }, () => {
      this.changed = true;
      this.wake?.();
    });
  }

  /** Also ends after `ms`, since styles, properties and shadow roots change unobserved. */
  next(ms: number): Promise<void> {
    return new NativePromise((resolve) => {
      if (this.changed) return resolve();
      this.wake = resolve;
      later(ms, resolve);
    });
  }

  stop(): void {
    this.observer?.disconnect();
  }
}

export function observe(options: MutationObserverInit, callback: MutationCallback): MutationObserver | undefined {
  try {
    const observer = new window.MutationObserver((records, self) => withNatives(() => callback(records, self)));
    observer.observe(document, { subtree: true, ...options });
    return observer;
  } catch {
    // The page has broken MutationObserver; polling remains.
    return undefined;
  }
}

import type { Clock } from '@sinonjs/fake-timers';

export const nativeTimers = {
  setTimeout: window.setTimeout.bind(window),
  setInterval: window.setInterval.bind(window),
  clearTimeout: window.clearTimeout.bind(window),
  clearInterval: window.clearInterval.bind(window),
};
const realElapsed = performance.now.bind(performance);
const requestFrame = window.requestAnimationFrame.bind(window);

// What browsers give a timer that another has set.
const PACE_MS = 4;
// The library's ids start here, clear of those that the browser has given out.
const FIRST_ID = 1e12;

/** The page's timers, in the library's queue. They fire in real time, and sooner when time is skipped. */
export class Timers {
  private skipped = 0;
  private isSkipping = false;
  private isPacing = false;
  private running = Promise.resolve();
  /** How far `skipped` may go. */
  private limit = 0;

  /** `onSkip` hears of each leap, before the timer that it leads to. */
  constructor(
    private readonly queue: Clock,
    private readonly onSkip: (ms: number) => void,
  ) {}

  install(): void {
    const clear = (id?: number) =>
      Number(id) >= FIRST_ID ? this.queue.clearTimeout(id) : nativeTimers.clearTimeout(id);
    Object.assign(window, {
      setTimeout: this.adder('setTimeout'),
      setInterval: this.adder('setInterval'),
      clearTimeout: clear,
      clearInterval: clear,
      requestAnimationFrame: (callback: FrameRequestCallback) => requestFrame((time) => callback(time + this.skipped)),
    });
    performance.now = () => realElapsed() + this.skipped;
    this.moveEventStamps();
    AbortSignal.timeout = (ms) => {
      const controller = new AbortController();
      this.adder('setTimeout')(() => controller.abort(new DOMException('signal timed out', 'TimeoutError')), ms);
      return controller.signal;
    };
  }

  get skippedMs(): number {
    return this.skipped;
  }

  skip(ms: number): Promise<void> {
    return this.inTurn(async () => {
      this.limit = this.skipped + ms;
      this.isSkipping = true;
      await this.fireUntil(this.now + ms);
      this.leap(Infinity);
      this.isSkipping = false;
    });
  }

  private get now(): number {
    return Math.floor(realElapsed()) + this.skipped;
  }

  /** An event keeps the stamp that it had when it was first read. */
  private moveEventStamps(): void {
    const native = Object.getOwnPropertyDescriptor(Event.prototype, 'timeStamp')!;
    const stamps = new WeakMap<Event, number>();
    const stampOf = (event: Event) => {
      if (!stamps.has(event)) stamps.set(event, (native.get!.call(event) as number) + this.skipped);
      return stamps.get(event);
    };
    Object.defineProperty(Event.prototype, 'timeStamp', {
      ...native,
      get(this: Event) {
        return stampOf(this);
      },
    });
  }

  private adder(name: 'setTimeout' | 'setInterval') {
    return (handler: TimerHandler, delay?: number, ...args: unknown[]): number => {
      if (typeof handler !== 'function') return nativeTimers[name](handler, delay);
      const fire = () => {
        this.leap(this.queue.now - this.now);
        try {
          Reflect.apply(handler, window, args);
        } catch (error) {
          reportError(error);
        }
      };
      // In a leap, one timer counts from the one before, however long the page takes over it.
      if (!this.isSkipping) this.queue.now = this.now;
      // Without a least delay, a chain of timers would never let time pass.
      const id = Number(this.queue[name](fire, Math.max(1, Number(delay) | 0)));
      this.pace();
      return id;
    };
  }

  private leap(wanted: number): void {
    const ms = Math.max(0, Math.min(wanted, this.limit - this.skipped));
    this.skipped += ms;
    this.onSkip(ms);
  }

  private pace(): void {
    if (this.isPacing || this.queue.countTimers() === 0) return;
    this.isPacing = true;
    const turn = async () => {
      await this.inTurn(() => this.fireUntil(this.now));
      this.isPacing = false;
      this.pace();
    };
    nativeTimers.setTimeout(() => void turn(), PACE_MS);
  }

  private async fireUntil(time: number): Promise<void> {
    const { queue } = this;
    let isThere = false;
    // The queue tells of no timer but by firing it, so one of our own marks the end.
    queue.now = time + 0.5;
    queue.setTimeout(() => (isThere = true), 0);
    while (!isThere) {
      queue.next();
      // The promises that a timer settles may set the next one.
      if (!isThere) await nextTask();
    }
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    return (this.running = this.running.then(work));
  }
}

function nextTask(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(0);
  return new Promise((resolve) => (port1.onmessage = resolve)).finally(() => port1.close());
}

// The page's clock. It is a bundle of its own, which is sent only to the pages of a test that sets the clock.
// It shows the real time plus an offset, and so goes on running: a page that waits for a timer still works.
import { withGlobal } from '@sinonjs/fake-timers';
import { moveDate } from './date';
import { nativeTimers, Timers } from './timers';

const page = window as unknown as Record<string, unknown>;
const realNow = Date.now.bind(Date);
const library = withGlobal({ Date, Intl, Temporal: page.Temporal, Promise, ...nativeTimers });

let offset: number | undefined;
let moving = Promise.resolve();

const calendar = library.createClock();
// Read anew each time, so that a loop that waits for the time to pass ends.
Object.defineProperty(calendar, 'now', { get: () => realNow() + (offset ?? 0) });
for (const name of ['Intl', 'Temporal'] as const) if (calendar[name]) page[name] = calendar[name];
moveDate(() => calendar.now);

const timers = new Timers(library.createClock(), (ms) => (offset = (offset ?? 0) + ms));
timers.install();
// So that timeOrigin + performance.now() is still the time.
const { timeOrigin } = performance;
Object.defineProperty(performance, 'timeOrigin', {
  get: () => timeOrigin + (offset ?? 0) - timers.skippedMs,
  configurable: true,
});

const clock = {
  realTime: realNow,
  /** With `fires`, the time in between passes. A new document has none to pass, and a second call finds none left. */
  moveTo(to: number, fires: boolean): Promise<void> {
    // At once, since the page's first script follows.
    if (offset === undefined || !fires) offset = to;
    return (moving = moving.then(async () => {
      if (fires && to > offset!) await timers.skip(to - offset!);
      offset = to;
    }));
  },
};

Object.defineProperty(window, '__selenautClock', { value: clock });

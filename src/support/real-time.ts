// Selenaut's own timers and clock. Specs run in the same process and may fake the global ones, so these are taken
// before any spec loads. ESLint keeps the rest of the source from using the globals.
import timers from 'node:timers';
import promises from 'node:timers/promises';

export const { setTimeout, clearTimeout, setInterval, clearInterval, setImmediate } = timers;

/** Resolves after this many milliseconds. */
export const pause = promises.setTimeout;

/** As `Date.now()`. */
export const realNow: () => number = Date.now;

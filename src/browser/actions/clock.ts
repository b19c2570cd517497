import { types } from 'node:util';
import { lacking } from '../../channel/channel.js';
import type { Target } from '../context/target.js';
import type { UserContext } from '../context/user-context.js';
import { LastingScript } from '../network/lasting-script.js';
import { commandOn } from '../steps/command.js';
import { Wait } from '../waiting/wait.js';

/** The time in all of a user's pages, until the test ends. */
export interface Clock {
  /** The clock runs on from there, and fires no timer for the change. Set it before the page opens. */
  set(date: Date | string | number): Promise<void>;
  /** Lets that many milliseconds pass at once, and fires the timers that fall due, in order. */
  advance(ms: number): Promise<void>;
}

// The browser's machine has a clock of its own, and the page's `Date` may be a fake already.
const REAL_TIME = `window.__selenautClock?.realTime() ?? Date.now()`;

/** `offset` is from the real time on the browser's machine. */
const clocks = new WeakMap<UserContext, { script: LastingScript; offset: number }>();

export function clockFor(target: Target): Clock {
  return {
    set: (date) =>
      commandOn(target, `set the clock to ${types.isDate(date) ? date.toJSON() : date}`, () => set(target, date)),
    advance: (ms) => commandOn(target, `advance the clock by ${ms} ms`, () => advance(target, ms)),
  };
}

async function set(target: Target, date: Date | string | number): Promise<void> {
  const { userContext, tab } = target;
  const time = types.isDate(date) || ['string', 'number'].includes(typeof date) ? new Date(date).getTime() : NaN;
  if (Number.isNaN(time))
    throw new TypeError('the date is a Date, a text such as 2030-01-31T09:00:00Z, or milliseconds since 1970');
  if (userContext.channel.lacks.has('clock')) throw lacking(userContext.channel, 'clock');
  const wait = new Wait(target);
  const ask = () => tab.mainFrame.run(`'' + (${REAL_TIME}) + ' ' + location.protocol`, 'page');
  const [realTime, protocol] = (await wait.until(() => wait.answered(ask()))).split(' ');
  if (!clocks.has(userContext) && protocol !== 'about:')
    userContext.report(
      'warn',
      'clock',
      'The page was open before the clock was set. advance() cannot fire the timers that it has already.',
    );
  const script = clocks.get(userContext)?.script ?? new LastingScript(userContext.context, 'clock', '__selenautClock');
  const offset = time - Number(realTime);
  clocks.set(userContext, { script, offset });
  userContext.atTestEnd(() => clocks.delete(userContext) && script.end('moveTo(0, false)'));
  await wait.answered(script.replace(`moveTo(${offset}, false)`));
}

async function advance(target: Target, ms: number): Promise<void> {
  const { userContext } = target;
  if (!(Number.isFinite(ms) && ms >= 0)) throw new TypeError('the time is a number of milliseconds, from 0 up');
  if (userContext.channel.lacks.has('clock')) throw lacking(userContext.channel, 'clock');
  const clock = clocks.get(userContext);
  // The page's timers would be the browser's own, and none would fire.
  if (!clock) throw new Error('the clock is not set: call clock.set(date) first, before the page opens');
  clock.offset += Math.round(ms);
  await new Wait(target).answered(clock.script.replace(`moveTo(${clock.offset}, true)`));
}

import { DocumentGoneError } from '../../channel/channel.js';
import { messageOf } from '../../support/errors.js';
import { functionSource } from '../../support/function-source.js';
import { bundle } from '../../support/package.js';
import { newHold } from '../context/engine.js';
import { targetOf } from '../context/subject.js';
import type { Target } from '../context/target.js';
import { asUsers } from '../steps/command.js';
import { CommandError } from '../steps/errors.js';
import { throwIfPhaseOver } from '../steps/phase.js';
import { Wait } from '../waiting/wait.js';
import { literal } from './values-to-page.js';
import { revive } from './values-from-page.js';

type Callback = (...args: unknown[]) => unknown;
type JobEvent = ['done', unknown] | ['failed', string] | ['gone'] | ['call', number, number, unknown[]];

export type PageFunction = string | ((...args: never[]) => unknown);

let lastJob = 0;

/** With `waitsForDone`, the function gets a last argument to call with its result. */
export async function evaluate(
  target: Target,
  fn: PageFunction,
  args: unknown[],
  waitsForDone = false,
): Promise<unknown> {
  const id = ++lastJob;
  const wait = new Wait(target);
  const callbacks: Callback[] = [];
  const source = typeof fn === 'string' ? `(() => (${fn.replace(/;\s*$/, '')}\n))` : functionSource(fn);
  const turn = (begin: string, replies: string[]) => `${bundle('evaluator')}(${id},${begin},[${replies.join()}])`;

  const { frame, first } = await wait.until(async () => {
    const frameQuery = (await wait.route()).at(-1)!;
    const literals: string[] = [];
    for (const arg of args) literals.push(await argumentSource(arg, wait, callbacks));
    const call = waitsForDone
      ? `new ((async()=>{})().constructor)(async (__done, __fail) => { try { await ${source}(${[...literals, '__done'].join()}); } catch (error) { __fail(error); } })`
      : `${source}(${literals.join()})`;
    throwIfPhaseOver();
    const started = frameQuery.frame.run(turn(`(__callback)=>${call}`, []), 'page', true);
    return { frame: frameQuery.frame, first: await wait.answered(started).catch(unlessStarted) };
  });

  for (let reply = first; ;) {
    const replies: string[] = [];
    for (const event of revive(JSON.parse(reply)) as JobEvent[]) {
      if (event[0] === 'done') return event[1];
      if (event[0] === 'failed') throw new CommandError([`it threw in the page: ${event[1]}`]);
      if (event[0] === 'gone') return unlessStarted(new DocumentGoneError());
      const [, call, index, values] = event;
      replies.push(`[${call},false,${literal(await asUsers(() => callbacks[index]!(...Array.from(values))))}]`);
    }
    throwIfPhaseOver();
    reply = await new Wait(target).answered(frame.run(turn('undefined', replies), 'page')).catch(unlessStarted);
  }
}

/** A function that may have begun is never run a second time. */
function unlessStarted(error: unknown): never {
  throw error instanceof DocumentGoneError && !error.beforeStart
    ? new CommandError([`${messageOf(error)} before the function had finished`], undefined, error)
    : error;
}

async function argumentSource(arg: unknown, wait: Wait, callbacks: Callback[]): Promise<string> {
  if (typeof arg === 'function') return `__callback(${callbacks.push(arg as Callback) - 1})`;
  const element = targetOf(arg);
  if (!element) return literal(arg);
  if (
    element.tab !== wait.target.tab ||
    JSON.stringify(element.frames) !== JSON.stringify(wait.target.frames) ||
    element.query.length === 0
  ) {
    throw new Error('a locator given as an argument must be in the same frame as the function');
  }
  const { id, expression } = newHold();
  await wait.ask({ ...(await wait.route(element)).at(-1)!, world: 'page' }, { kind: 'hold', as: 'element', id });
  return expression;
}

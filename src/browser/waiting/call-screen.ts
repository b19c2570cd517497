import type { Frame } from '../../channel/channel.js';
import type { ScreenApi } from '../../injected/screen/format.js';
import { bundle } from '../../support/package.js';
import { strategyTable } from '../context/engine.js';
import type { UserContext } from '../context/user-context.js';
import type { Target } from '../context/target.js';
import { Wait } from './wait.js';

const ABSENT = 'not installed';

/** Calls src/injected/screen, which is installed first if the document has none. */
export async function callScreen<Method extends keyof ScreenApi>(
  { engine, options: { extensions, settings } }: UserContext,
  frame: Frame,
  method: Method,
  argument: Parameters<ScreenApi[Method]>[0],
): Promise<ReturnType<ScreenApi[Method]>> {
  // An extension's strategy may need the page's own JavaScript.
  const world = Object.keys(extensions.locators).length > 0 ? 'page' : engine.defaultWorld;
  const call = `JSON.stringify([document.__selenautScreen.${method}(${JSON.stringify(argument)})])`;
  let answer = await frame.run(`document.__selenautScreen ? ${call} : '${ABSENT}'`, world);
  if (answer === ABSENT) {
    const api = `(${bundle('screen')})(${strategyTable(extensions.locators)},${JSON.stringify(settings.testIdAttribute)})`;
    answer = await frame.run(
      `(Object.defineProperty(document, '__selenautScreen', { value: ${api}, configurable: true }), ${call})`,
      world,
    );
  }
  return ((JSON.parse(answer) as unknown[])[0] ?? undefined) as ReturnType<ScreenApi[Method]>;
}

export async function frameOf(target: Target): Promise<Frame> {
  return (await new Wait(target, { timeout: 0 }).route()).at(-1)!.frame;
}

import type { Frame, World } from '../../channel/channel.js';
import type { Engine } from '../context/engine.js';
import { throwIfPhaseOver } from '../steps/phase.js';

const ABSENT = 'no engine';

/** `call` is a method call on the engine, which is installed first if the document has none. */
export async function callEngine(engine: Engine, frame: Frame, world: World, call: string): Promise<string> {
  throwIfPhaseOver();
  const answer = await frame.run(`window.__selenaut?__selenaut.${call}:"${ABSENT}"`, world);
  if (answer !== ABSENT) return answer;
  throwIfPhaseOver();
  return frame.run(`(window.__selenaut||${engine.installer(world)},__selenaut.${call})`, world);
}

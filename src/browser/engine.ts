// Calls into the code of src/injected.
import type { Frame, World } from '../channel/channel.js';
import type { Query } from '../injected/protocol.js';
import { bundle } from '../support/package.js';
import { throwIfPhaseOver } from './phase.js';

const ABSENT = 'no engine';

export class Engine {
  /** `locators` holds the source of the extensions' strategies. */
  constructor(
    private readonly locators: Record<string, string>,
    private readonly hasIsolatedWorld: boolean,
  ) {}

  get defaultWorld(): World {
    return this.hasIsolatedWorld ? 'isolated' : 'page';
  }

  /** An extension's strategy may need the page's own JavaScript. Everything else is safer away from it. */
  worldFor(query: Query): World {
    const needsPage = (steps: Query): boolean =>
      steps.some((step) =>
        'strategy' in step
          ? Object.hasOwn(this.locators, step.strategy)
          : 'filter' in step && needsPage(step.filter.has ?? []),
      );
    return needsPage(query) ? 'page' : this.defaultWorld;
  }

  installer(world: World): string {
    const locators = world === 'page' ? Object.entries(this.locators) : [];
    const table = locators.map(([name, source]) => `${JSON.stringify(name)}:${source}`).join();
    return `(${bundle('engine')})(${world === 'page'},{${table}})`;
  }

  /** `call` is a method call on the engine, which is installed first if the document has none. */
  async call(frame: Frame, world: World, call: string): Promise<string> {
    throwIfPhaseOver();
    const answer = await frame.run(`window.__selenaut?__selenaut.${call}:"${ABSENT}"`, world);
    if (answer !== ABSENT) return answer;
    throwIfPhaseOver();
    return frame.run(`(window.__selenaut||${this.installer(world)},__selenaut.${call})`, world);
  }
}

let lastHeld = 0;

/** A number under which the engine holds an element, and the expression that takes it back. */
export function newHold(): { id: number; expression: string } {
  const id = ++lastHeld;
  return { id, expression: `window.__selenaut?.take(${id})` };
}

// The code of src/injected, as Node sees it.
import type { World } from '../../channel/channel.js';
import type { Query, QueryStep } from '../../injected/protocol.js';
import { bundle } from '../../support/package.js';

export class Engine {
  /** `locators` holds the source of the extensions' strategies. `lateScripts` run with the engine in the page's world. */
  constructor(
    private readonly locators: Record<string, string>,
    private readonly hasIsolatedWorld: boolean,
    private readonly testIdAttribute?: string,
    private readonly lateScripts: string[] = [],
  ) {}

  get defaultWorld(): World {
    return this.hasIsolatedWorld ? 'isolated' : 'page';
  }

  /** An extension's strategy may need the page's own JavaScript. Everything else is safer away from it. */
  worldFor(query: Query): World {
    const needsPage = (steps: Query): boolean =>
      steps.some((step) =>
        'strategy' in step ? Object.hasOwn(this.locators, step.strategy) : needsPage(within(step)),
      );
    return needsPage(query) ? 'page' : this.defaultWorld;
  }

  installer(world: World): string {
    const table = strategyTable(world === 'page' ? this.locators : {});
    const engine = `(${bundle('engine')})(${world === 'page'},${table},${JSON.stringify(this.testIdAttribute)})`;
    return world === 'page' && this.lateScripts.length > 0 ? `(${[...this.lateScripts, engine].join()})` : engine;
  }
}

/** The source of an object with the extensions' strategies. */
export function strategyTable(locators: Record<string, string>): string {
  const members = Object.entries(locators).map(([name, source]) => `${JSON.stringify(name)}:${source}`);
  return `{${members.join()}}`;
}

/** The steps that a step holds. */
function within(step: QueryStep): Query {
  if ('filter' in step) return [...(step.filter.has ?? []), ...(step.filter.hasNot ?? [])];
  if ('relative' in step) return [step.relative, ...step.relations.flatMap(({ anchor }) => anchor)];
  return 'or' in step ? step.or : [];
}

let lastHeld = 0;

/** A number under which the engine holds an element, and the expression that takes it back. */
export function newHold(): { id: number; expression: string } {
  const id = ++lastHeld;
  return { id, expression: `window.__selenaut?.take(${id})` };
}

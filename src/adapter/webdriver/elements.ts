// How each of a driver's elements was found, for the steps' titles and for finding one again.
import { fromBy } from '../../browser/context/target.js';
import { ELEMENT_KEY } from '../../channel/webdriver/wire.js';
import type { Query } from '../../injected/protocol.js';
import { NAVIGATING } from './commands.js';

const MOST_KEPT = 20_000;
const STRATEGIES = /^(css selector|tag name|xpath|(partial )?link text)$/;

export interface Origin {
  using: string;
  value: string;
  /** The element that was searched in. */
  parent?: string;
  /** It was one of several matches, so its locator does not say which element it is. */
  isOneOfMany: boolean;
  index: number;
  /** How many times the driver had navigated. */
  page: number;
}

export function elementId(reference: unknown): string | undefined {
  if (typeof reference === 'string') return reference;
  return (reference as Record<string, string | undefined> | undefined)?.[ELEMENT_KEY];
}

export class Elements {
  page = 0;
  readonly #origins = new Map<string, Origin>();

  /** Notes what a command has found, if it is a search. */
  note(name: string, { using, value, id }: Record<string, unknown>, answer: unknown): void {
    if (NAVIGATING.includes(name)) this.page++;
    if (!/^find(Child)?Elements?$/.test(name) || typeof using !== 'string' || typeof value !== 'string') return;
    const found = [answer].flat();
    const origin = { using, value, parent: elementId(id), isOneOfMany: found.length > 1, page: this.page };
    found.forEach((each, index) => {
      // An XPath can lead back to an element that it started from, whose origin would then be a loop.
      if (!this.#isAround(elementId(each), origin.parent)) this.#origins.set(elementId(each)!, { ...origin, index });
    });
    for (const oldest of this.#origins.keys()) {
      if (this.#origins.size <= MOST_KEPT) break;
      this.#origins.delete(oldest);
    }
  }

  originOf(id: string): Origin | undefined {
    return this.#origins.get(id);
  }

  /** What a command is about, for its title. */
  describe({ url, using, value, id }: Record<string, unknown>): string | undefined {
    if (typeof url === 'string') return url;
    const element = elementId(id);
    const outer = element === undefined ? undefined : this.#name(element);
    if (typeof using !== 'string' || typeof value !== 'string') return outer;
    return [outer, locatorOf(using, value)].filter(Boolean).join(' >> ');
  }

  /** The same search for the engine. Empty if it cannot be told which element is meant. */
  queryFor(name: string, { using, value, id }: Record<string, unknown>): Query {
    const element = elementId(id);
    const outer = element === undefined ? [] : this.#queryOf(element);
    if (!outer || typeof using !== 'string' || typeof value !== 'string') return outer ?? [];
    if (!STRATEGIES.test(using)) return [];
    return [...outer, fromBy({ using, value }), ...(name.endsWith('Elements') ? [] : [{ nth: 0 }])];
  }

  #isAround(id: string | undefined, inner: string | undefined): boolean {
    return inner !== undefined && (inner === id || this.#isAround(id, this.#origins.get(inner)?.parent));
  }

  #queryOf(id: string): Query | undefined {
    const origin = this.#origins.get(id);
    if (!origin || origin.page !== this.page || !STRATEGIES.test(origin.using)) return undefined;
    const outer = origin.parent === undefined ? [] : this.#queryOf(origin.parent);
    return outer && [...outer, fromBy(origin), { nth: origin.index }];
  }

  #name(id: string): string {
    const origin = this.#origins.get(id);
    return origin ? locatorOf(origin.using, origin.value) : 'an element';
  }
}

function locatorOf(using: string, value: string): string {
  // By.id and By.name arrive as CSS.
  const [, attribute, text] = /^\*\[(id|name)="(.*)"\]$/.exec(value) ?? [];
  if (attribute) return `${attribute}=${text}`;
  return using.includes('link') ? `link=${value}` : value;
}

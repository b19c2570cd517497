// How each of a driver's elements was found, for the steps' titles and for finding one again.
import { ELEMENT_KEY } from '../../channel/webdriver/wire.js';
import { NAVIGATING } from './commands.js';

const MOST_KEPT = 20_000;

export interface Origin {
  using: string;
  value: string;
  /** The element that was searched in. */
  parent?: string;
  /** It was one of several matches, so its locator does not say which element it is. */
  isOneOfMany: boolean;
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
    for (const each of found) this.#origins.set(elementId(each)!, origin);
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

import type { Root } from '../dom';

export type Strategy = (value: string, root: Root) => Element[];

export interface Registration {
  find: Strategy;
  /** The values that would find something, from which near misses are chosen. */
  candidates?: (root: Root) => [value: string, element: Element][];
}

const MOST_LOOKED_AT = 20_000;
const MOST_CANDIDATES = 4000;

export const strategies: Record<string, Registration> = {};

export function registerStrategy(name: string, find: Strategy, candidates?: Registration['candidates']): void {
  strategies[name] = { find, candidates };
}

/** The names of the extensions' strategies. */
export const customStrategies: string[] = [];

/** `call` runs a strategy, which may give one element, any list of them, or nothing. */
export function registerCustomStrategies(
  locators: Record<string, Strategy>,
  call = (find: () => unknown) => find(),
): void {
  for (const [name, find] of Object.entries(locators)) {
    customStrategies.push(name);
    registerStrategy(name, (value, root) => {
      const found = call(() => find(value, root)) ?? [];
      return (found as Node).nodeType ? [found as Element] : Array.from(found as Iterable<Element>);
    });
  }
}

/** The elements to choose near misses from. Of a very large page, whose middle is most likely a list, only the two ends. */
export function sampled(elements: Element[], isWanted: (element: Element) => unknown = () => true): Element[] {
  const ends = (all: Element[], most: number) =>
    all.length > most ? [...all.slice(0, most / 2), ...all.slice(-most / 2)] : all;
  return ends(ends(elements, MOST_LOOKED_AT).filter(isWanted), MOST_CANDIDATES);
}

import type { Root } from '../dom';

export type Strategy = (value: string, root: Root) => Element[];

export interface Registration {
  find: Strategy;
  /** The values that would find something, from which near misses are chosen. */
  candidates?: (root: Root) => [value: string, element: Element][];
}

export const strategies: Record<string, Registration> = {};

export function registerStrategy(name: string, find: Strategy, candidates?: Registration['candidates']): void {
  strategies[name] = { find, candidates };
}

// Also bundled for pages, so it imports nothing.

type Step = object;
export type SearchStep = { strategy: string; value: string };

export function isSearch(step: Step): step is SearchStep {
  return 'strategy' in step;
}

/** Without its filters and positions. */
export function searchesOf<S extends Step>(query: S[]): S[] {
  return query.filter((step) => !('nth' in step || 'filter' in step));
}

export function isSameSearch(a: Step, b: SearchStep): boolean {
  return isSearch(a) && a.strategy === b.strategy && a.value === b.value;
}

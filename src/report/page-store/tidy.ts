// Lets old records and views go, at the end of a run.
import { rmSync, statSync } from 'node:fs';
import type { TestRecord, View } from './format.js';
import { PageStore, type StoreFolder } from './store.js';

export const MOST_VIEWS_OF_A_CLASS = 12;
const KEPT_DAYS = 30;

/** Gives a warning if it leaves the store alone. What was written since `startedAt` may belong to a test of another shard. */
export function tidyStore(root: string, startedAt: number): string | undefined {
  const store = new PageStore(root);
  const [all, views] = [store.allRecords(), store.views];
  const [problem] = store.problems;
  // A file that cannot be read may refer to any of the others.
  if (problem) return `${problem[0]} was left out, since ${problem[1]}. No old view is removed while it is there.`;
  const remove = (folder: StoreFolder, name: string, isInUse = false) => {
    const file = store.pathOf(folder, name);
    if (!isInUse || (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) < startedAt)
      rmSync(file, { force: true });
  };
  const latest = store.records(all);
  const newest = latest.reduce((most, { passedAt }) => Math.max(most, Date.parse(passedAt)), 0);
  const current = new Set(latest.filter(({ passedAt }) => newest - Date.parse(passedAt) < KEPT_DAYS * 86_400_000));
  for (const [name, record] of all) if (!current.has(record)) remove('tests', name);

  const { kept, surplus } = chooseViews([...current], views);
  for (const id of views.keys()) if (!kept.has(id)) remove('views', `${id}.json`, !surplus.has(id));
  const left = new PageStore(root).views.values();
  const files = new Set(
    [...left].flatMap(({ snapshot, texts, resources }) => [
      snapshot,
      ...Object.values(texts),
      ...Object.values(resources),
    ]),
  );
  for (const name of store.namesIn('files')) if (!files.has(name.replace('.gz', ''))) remove('files', name, true);
  return undefined;
}

/** Of each class, first the views that show a field which the others do not, and then the latest. */
function chooseViews(records: TestRecord[], views: Map<string, View>): { kept: Set<string>; surplus: Set<string> } {
  const latestFirst = records.toSorted((a, b) => b.passedAt.localeCompare(a.passedAt));
  const ids = [
    ...new Set(latestFirst.flatMap(({ uses }) => uses.flatMap(({ view }) => (view && views.has(view) ? view : [])))),
  ];
  const kept = new Set<string>();
  for (const page of new Set(ids.map((id) => views.get(id)!.page))) {
    const own = ids.filter((id) => views.get(id)!.page === page);
    const shown = new Set<string>();
    const showsMore = (id: string) => {
      const before = shown.size;
      for (const { name, count } of views.get(id)!.fields) if (count) shown.add(name);
      return shown.size > before;
    };
    for (const id of [...new Set([...own.filter(showsMore), ...own])].slice(0, MOST_VIEWS_OF_A_CLASS)) kept.add(id);
  }
  return { kept, surplus: new Set(ids.filter((id) => !kept.has(id))) };
}

// The history folder. A file never changes once its run is over, so caches and shards merge by copying.
import { existsSync, readdirSync } from 'node:fs';
import { unlink } from 'node:fs/promises';
import path from 'node:path';
import { writeAtomically } from '../../support/atomic-file.js';
import { ignore, messageOf } from '../../support/errors.js';
import { safeFileName } from '../../support/file-name.js';
import { readTextFile } from '../../support/text-file.js';
import { parseRecord, type RunRecord } from './record.js';

export interface StoredRecord extends Omit<RunRecord, 'tests'> {
  file: string;
  /** Indexes into the folder's keys. */
  tests: Uint32Array;
}

/** A whole run, or the shards of one that have arrived. */
export type StoredRun = [StoredRecord, ...StoredRecord[]];

export interface Stored {
  /** Each test's key, with its index. */
  keys: Map<string, number>;
  /** Oldest first. */
  records: StoredRecord[];
  warnings: string[];
}

export function readFolder(folder: string | undefined): Stored {
  const stored: Stored = { keys: new Map(), records: [], warnings: [] };
  const parse = (text: string, file: string) => intern(parseRecord(text), file, stored.keys);
  const records = folder ? [...readFiles(folder, parse, stored.warnings).values()] : [];
  stored.records = [...new Map(records.map((record) => [record.id, record])).values()].sort(oldestFirst);
  return stored;
}

/** By path. A file that `parse` refuses is left out, with a warning. */
export function readFiles<T>(
  folder: string,
  parse: (text: string, file: string) => T,
  warnings: string[],
): Map<string, T> {
  const contents = new Map<string, T>();
  for (const file of filesIn(folder, warnings)) {
    try {
      contents.set(file, parse(readTextFile(file, 'it'), file));
    } catch (error) {
      // Another run has just pruned it.
      if (!existsSync(file)) continue;
      const cause = error instanceof SyntaxError ? 'it is damaged' : messageOf(error).replace(/\.$/, '');
      warnings.push(`The history file ${path.basename(file)} was skipped: ${cause}.`);
    }
  }
  return contents;
}

export function fileNameOf({ startedAt, id }: Pick<RunRecord, 'startedAt' | 'id'>): string {
  return `${new Date(startedAt).toISOString().replace(/[-:.]/g, '')}-${safeFileName(id)}.json`;
}

function oldestFirst(a: StoredRecord, b: StoredRecord): number {
  return Date.parse(a.startedAt) - Date.parse(b.startedAt) || (a.id < b.id ? -1 : 1);
}

function filesIn(folder: string, warnings: string[]): string[] {
  try {
    return readdirSync(folder).flatMap((name) => (/^[^.].*\.json$/.test(name) ? [path.join(folder, name)] : []));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT')
      warnings.push(`Cannot read the history: ${messageOf(error)}`);
    return [];
  }
}

function intern(record: RunRecord, file: string, keys: Map<string, number>): StoredRecord {
  const tests = new Uint32Array(record.tests.length);
  // Most runs have the tests of the one before, and comparing is quicker than looking up.
  const known = [...keys.keys()];
  record.tests.forEach(
    (key, at) => (tests[at] = known[at] === key ? at : (keys.get(key) ?? keys.set(key, keys.size).size - 1)),
  );
  return { ...record, file, tests };
}

export function groupIntoRuns(records: StoredRecord[]): StoredRun[] {
  const runs: StoredRun[] = [];
  const kind = ({ shard, build, commit }: StoredRecord) =>
    JSON.stringify([shard?.total, shard?.digest, shard?.division, build, commit]);
  for (const record of records) {
    const siblings = record.shard && runs.findLast(([first]) => kind(first) === kind(record));
    if (siblings?.every(({ shard }) => shard!.index !== record.shard!.index)) siblings.push(record);
    else runs.push([record]);
  }
  return runs;
}

export function isComplete(run: StoredRun): boolean {
  return run.length >= (run[0].shard?.total ?? 1);
}

/** Adds a record, and removes the oldest runs past `limit`. Files that could not be read are never removed. */
export async function addRecord(stored: Stored, record: RunRecord, folder: string, limit: number): Promise<void> {
  if (stored.records.some(({ id }) => id === record.id)) return;
  const file = path.join(folder, fileNameOf(record));
  await writeAtomically(file, `${JSON.stringify(record)}\n`, `the history file ${file}`);
  stored.records.push(intern(record, file, stored.keys));
  const runs = groupIntoRuns(stored.records.sort(oldestFirst));
  // Shards that have yet to start must find what this one found.
  const isAwaited = !isComplete(runs.find((run) => run.some(({ id }) => id === record.id))!);
  const surplus = runs.slice(0, -(isAwaited ? 2 * limit : limit)).flat();
  stored.records = stored.records.filter((each) => !surplus.includes(each));
  await Promise.all(surplus.map((each) => unlink(each.file).catch(ignore)));
}

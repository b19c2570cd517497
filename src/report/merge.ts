import { mkdir, realpath } from 'node:fs/promises';
import path from 'node:path';
import { messageOf, SetupError } from '../support/errors.js';
import { joinCauses } from './changes/join.js';
import { checkOurs } from './clear.js';
import { copyAttachments } from './copy-attachments.js';
import { groupBy } from './group.js';
import type { History } from './history/history.js';
import { lockFolder } from './lock.js';
import { RESULTS_VERSION, type RunResult, type TestResult } from './model.js';
import { readResults } from './read.js';
import { oneLine } from './text.js';
import { clearReports, writeReports } from './write.js';

interface Part {
  folder: string;
  run: RunResult;
}

/** Joins all the shards of one run, or whole runs of different tests. `out` may be one of the folders. */
export async function mergeReports(folders: string[], out: string, history?: History): Promise<RunResult> {
  if (folders.length === 0) throw new SetupError('Name the report folders to merge.');
  const parts = folders
    .map((folder): Part => ({ folder, run: readResults(folder) }))
    .sort((a, b) => (a.run.shard?.index ?? 0) - (b.run.shard?.index ?? 0));
  checkShards(parts);
  checkIds(parts);
  await checkOurs(out);

  await mkdir(out, { recursive: true }).catch((error: unknown) => {
    throw new SetupError(`Cannot make the report folder ${out}: ${messageOf(error)}`);
  });
  const unlock = lockFolder(out);
  return writeMerged(parts, out, history).finally(unlock);
}

async function writeMerged(parts: Part[], out: string, history?: History): Promise<RunResult> {
  const realOut = await realpath(out);
  const elsewhere: Part[] = [];
  for (const part of parts) if ((await realpath(part.folder)) !== realOut) elsewhere.push(part);
  if (elsewhere.length === parts.length) await clearReports(out);
  for (const { folder, run } of elsewhere) await copyAttachments(run, folder, out);

  const merged = join(parts.map((part) => part.run));
  for (const { run } of parts) {
    const warning = await history?.add(run);
    if (warning) merged.warnings = [...new Set(merged.warnings).add(warning)];
  }
  joinCauses(merged.tests);
  // The commands in the reports are to read the merged results, and not a shard's.
  const flags = Object.entries({ ...parts[0]!.run.flags, out: path.relative('.', out) });
  const telling = flags.filter(([name, value]) => name !== 'out' || value !== 'reports');
  if (telling.length > 0) merged.flags = Object.fromEntries(telling);
  await writeReports(merged, out);
  return merged;
}

function checkShards(parts: Part[]): void {
  const first = parts.find((part) => part.run.shard);
  if (!first?.run.shard) return;
  const { total, digest, division } = first.run.shard;
  const seen = new Map<number, string>();
  for (const { folder, run } of parts) {
    const refuse = (reason: string): SetupError =>
      new SetupError(`Cannot merge ${first.folder} and ${folder}: ${reason}`);
    if (!run.shard) throw refuse(`${first.folder} is a shard, but ${folder} is a whole run.`);
    if (run.shard.total !== total) throw refuse(`one is from ${total} shards and the other from ${run.shard.total}.`);
    if (run.shard.digest !== digest) {
      throw refuse('they divide different lists of tests. Run every shard with the same specs, job and filters.');
    }
    if (run.shard.division !== division) {
      throw refuse(
        'they saw different histories, and so divided the tests differently: some may have run twice, and some not at all. Give every shard the same history folder.',
      );
    }
    const twin = seen.get(run.shard.index);
    if (twin !== undefined) {
      throw new SetupError(`Shard ${run.shard.index}/${total} is given twice: in ${twin} and in ${folder}.`);
    }
    seen.set(run.shard.index, folder);
  }

  const missing = Array.from({ length: total }, (_, index) => index + 1).filter((index) => !seen.has(index));
  if (missing.length === 0) return;
  const list = missing.map((index) => `${index}/${total}`).join(', ');
  throw new SetupError(`Cannot merge: ${missing.length === 1 ? `shard ${list} is` : `shards ${list} are`} missing.`);
}

function checkIds(parts: Part[]): void {
  const seen = new Map<string, string>();
  for (const { folder, run } of parts) {
    for (const { id } of run.tests) {
      const twin = seen.get(id);
      if (twin !== undefined) {
        throw new SetupError(`The test "${oneLine(id)}" is given twice: in ${twin} and in ${folder}.`);
      }
      seen.set(id, folder);
    }
  }
}

/** One run, of which `earlier` has been reported already. */
export function continueRun(earlier: RunResult, later: RunResult): RunResult {
  const whole = { ...join([earlier, later]), id: later.id, flags: later.flags };
  joinCauses(whole.tests);
  return whole;
}

function join(runs: RunResult[]): RunResult {
  const start = Math.min(...runs.map((run) => Date.parse(run.startedAt)));
  const end = Math.max(...runs.map((run) => Date.parse(run.startedAt) + run.durationMs));
  const errors = new Set(runs.flatMap((run) => run.error ?? []));
  const warnings = new Set(runs.flatMap((run) => run.warnings ?? []));
  const browsers = runs.flatMap((run) => run.browsers);
  return {
    version: RESULTS_VERSION,
    startedAt: new Date(start).toISOString(),
    durationMs: end - start,
    ...fromAny(runs, 'build'),
    ...fromAny(runs, 'commit'),
    ...fromAny(runs, 'failOnFlaky'),
    ...fromAny(runs, 'earlierRuns'),
    ...(warnings.size > 0 && { warnings: [...warnings] }),
    baseUrls: [...new Set(runs.flatMap((run) => run.baseUrls))],
    // Shards may meet different versions of one browser, which is worth seeing.
    browsers: groupBy(browsers, (info) => [info.alias, info.version, info.platform]).map(([info]) => info),
    ...(runs.some((run) => run.interrupted) && { interrupted: true }),
    ...(errors.size > 0 && { error: [...errors].join('\n') }),
    ...(runs.some((run) => run.recentRuns) && { recentRuns: runs.flatMap((run) => run.recentRuns ?? []) }),
    tests: joinTests(runs.map((run, at) => withRecentAfter(run, runs.slice(0, at)))),
  };
}

/** The merged run lists the recent runs of one part after those of another. */
function withRecentAfter(run: RunResult, earlier: RunResult[]): RunResult {
  const offset = earlier.reduce((sum, { recentRuns = [] }) => sum + recentRuns.length, 0);
  const moved = (places: string) => places.replace(/\d+/g, (place) => String(Number(place) + offset));
  return {
    ...run,
    tests: run.tests.map((test) => (test.recentIn ? { ...test, recentIn: moved(test.recentIn) } : test)),
  };
}

function fromAny(runs: RunResult[], key: keyof RunResult): Partial<RunResult> {
  const run = runs.find((each) => each[key] !== undefined);
  return run ? { [key]: run[key] } : {};
}

/** Shards share one order. Whole runs each have their own, so they follow one another. */
function joinTests(runs: RunResult[]): TestResult[] {
  const inOrder = (tests: TestResult[]): TestResult[] => tests.toSorted((a, b) => a.order - b.order);
  if (runs.some((run) => run.shard)) return inOrder(runs.flatMap((run) => run.tests));
  return runs.flatMap((run) => inOrder(run.tests)).map((test, order) => ({ ...test, order }));
}

// One run, or one shard of a run, as the history stores it.
import { digest } from '../../support/digest.js';
import { causeOf } from '../cause.js';
import type { BuildMark, RunResult, TestResult } from '../model.js';

export const HISTORY_VERSION = 1;

/** Passed, failed, flaky, failed in quarantine, and lost to the infrastructure. */
export type Outcome = 'p' | 'f' | 'k' | 'q' | 'i';

export interface PastFailure {
  /** A digest, since a message may hold what should not reach a CI cache. */
  cause: string;
  /** Carried from run to run, so that it outlasts pruning. */
  since: BuildMark;
}

export interface RunRecord extends BuildMark {
  version: typeof HISTORY_VERSION;
  id: string;
  durationMs: number;
  shard?: RunResult['shard'];
  /** `outcomes` has a letter, and `durationsMs` a number, for each of these keys. */
  tests: string[];
  outcomes: string;
  durationsMs: number[];
  failures: Record<string, PastFailure>;
  /** The keys of the tests that were skipped on purpose. */
  skipped?: string[];
}

export const WORST_FIRST: Outcome[] = ['f', 'q', 'k', 'p', 'i'];

export function isFailure(outcome: string | undefined): boolean {
  return outcome === 'f' || outcome === 'q';
}

/** Like the id, but the same whether or not the run has other browsers, or repeats the test. It names the test's job. */
export function keyOf(test: TestResult): string {
  return test.isCleanUp ? cleanUpKeyOf(test) : keyWithName(test, test.name);
}

/** Stands for the clean-up of the test's class, which has a result only when it fails. */
export function cleanUpKeyOf(test: TestResult): string {
  return keyWithName(test, '(clean-up)');
}

function keyWithName({ file, className, browser, variant, job }: TestResult, name: string): string {
  const isLeftOut = (part: string) =>
    !part || part === `browser=${browser}` || /^repeat \d+$/.test(part) || (job && part.startsWith('job='));
  const label = variant.split(', ').filter((part) => !isLeftOut(part));
  return `${file}:${className}.${name} [${[browser, ...(job ? [`job=${job}`] : []), ...label].join(', ')}]`;
}

export function outcomeOf({ status, attempts }: TestResult): Outcome | undefined {
  if (status === 'skipped') return undefined;
  if (attempts.every((attempt) => attempt.status === 'infrastructure')) return 'i';
  return ({ passed: 'p', failed: 'f', flaky: 'k', quarantined: 'q' } as const)[status];
}

/** Of the test's own failure, and not of the heading that it may share with others. */
export function causeKey(test: TestResult): string {
  return digest(causeOf(test), 8);
}

export function markOf({ startedAt, build, commit }: BuildMark): BuildMark {
  return { startedAt, ...(build !== undefined && { build }), ...(commit !== undefined && { commit }) };
}

/** `wasFailing` tells which class clean-ups failed last time, so that their mending is recorded. */
export function recordOf(run: RunResult & { id: string }, wasFailing: (key: string) => boolean): RunRecord {
  const entries = new Map<string, [Outcome, number]>();
  const failures: RunRecord['failures'] = {};
  const note = (key: string, outcome: Outcome, ms: number) => {
    const [other] = entries.get(key) ?? [];
    if (!other || WORST_FIRST.indexOf(outcome) < WORST_FIRST.indexOf(other)) entries.set(key, [outcome, ms]);
  };
  for (const test of run.tests) {
    const outcome = outcomeOf(test);
    if (!outcome) continue;
    note(keyOf(test), outcome, Math.round(test.attempts.at(-1)?.durationMs ?? 0));
    if (outcome !== 'i' && wasFailing(cleanUpKeyOf(test))) note(cleanUpKeyOf(test), 'p', 0);
    if (isFailure(outcome)) failures[keyOf(test)] = { cause: causeKey(test), since: test.failingSince ?? markOf(run) };
  }
  const skipped = new Set(run.tests.filter(({ status, notRun }) => status === 'skipped' && !notRun).map(keyOf));
  return {
    version: HISTORY_VERSION,
    id: run.id,
    ...markOf(run),
    durationMs: run.durationMs,
    shard: run.shard,
    tests: [...entries.keys()],
    outcomes: [...entries.values()].map(([outcome]) => outcome).join(''),
    durationsMs: [...entries.values()].map(([, ms]) => ms),
    failures,
    ...(skipped.size > 0 && { skipped: [...skipped] }),
  };
}

/** Throws what is wrong with it. Checked without a schema library, since a history may hold a million results. */
export function parseRecord(text: string): RunRecord {
  const record = JSON.parse(text) as Partial<RunRecord> | null;
  const version: unknown = record?.version;
  if (typeof version === 'number' && version > HISTORY_VERSION)
    throw new Error(`it has format version ${version}, and needs a newer Selenaut`);
  const { id, tests, outcomes, durationsMs, durationMs, failures, shard, skipped = [] } = record ?? {};
  const isSound =
    version === HISTORY_VERSION &&
    typeof id === 'string' &&
    typeof durationMs === 'number' &&
    isMark(record) &&
    (shard === undefined || (Number.isInteger(shard?.index) && Number.isInteger(shard.total))) &&
    Array.isArray(tests) &&
    Array.isArray(skipped) &&
    [tests, skipped].every((keys) => keys.every((key) => typeof key === 'string')) &&
    typeof outcomes === 'string' &&
    outcomes.length === tests.length &&
    !/[^pfkqi]/.test(outcomes) &&
    Array.isArray(durationsMs) &&
    durationsMs.length === tests.length &&
    durationsMs.every(Number.isFinite) &&
    typeof failures === 'object' &&
    failures !== null &&
    Object.values(failures).every((failure) => typeof failure?.cause === 'string' && isMark(failure.since));
  if (!isSound) throw new Error('it is damaged, or is no history file');
  return record as RunRecord;
}

function isMark(mark: Partial<BuildMark> | null | undefined): boolean {
  return (
    typeof mark?.startedAt === 'string' &&
    !Number.isNaN(Date.parse(mark.startedAt)) &&
    [mark.build, mark.commit].every((text) => text === undefined || typeof text === 'string')
  );
}

import type { HistorySettings } from '../../config/settings.js';
import { messageOf } from '../../support/errors.js';
import type { BuildMark, RunResult, RunSummary, TestResult } from '../model.js';
import { JobKeys, withoutJob } from './job-keys.js';
import type { LastPass } from './pass-file.js';
import { Passes } from './passes.js';
import { isFailure, keyOf, markOf, type PastFailure, recordOf, WORST_FIRST } from './record.js';
import { addRecord, groupIntoRuns, isComplete, readFolder, type Stored, type StoredRecord } from './store.js';

const MOST_OUTCOMES = 20;
const MOST_SAMPLES = 9;

/** What is known of one test. Each list has the latest first. */
export interface Track {
  outcomes: string;
  /** The run of each outcome. */
  runs: BuildMark[];
  /** The last outcome that says anything about the application. */
  last?: string;
  lastFailure?: PastFailure;
  passingMs: number[];
  /** From complete runs only, so that the shards of a run that is under way all see the same. */
  plannedMs: number[];
}

/** A record, with what it shares with the other shards of its run. */
interface Part {
  record: StoredRecord;
  run: BuildMark;
  isWhole: boolean;
}

export class History {
  readonly warnings: string[];
  /** Oldest first. */
  readonly runs: RunSummary[];
  readonly #stored: Stored;
  readonly #jobKeys: JobKeys;
  /** The latest first. */
  readonly #parts: Part[];
  /** For each stored key: the index of a part, and the key's place in that, again and again. */
  readonly #places: number[][];
  readonly #tracks = new Map<string, Track | undefined>();
  #passes?: Passes;

  /** Without settings, it is empty and records nothing. The record of `continuedId` is left out, to be replaced. */
  constructor(
    private readonly settings: HistorySettings | undefined,
    continuedId?: string,
  ) {
    this.#stored = readFolder(settings?.folder);
    this.#stored.records = this.#stored.records.filter(({ id }) => id !== continuedId);
    this.warnings = this.#stored.warnings;
    const keys = [...this.#stored.keys.keys()];
    const runs = groupIntoRuns(this.#stored.records);
    this.#jobKeys = new JobKeys(keys);
    if (this.#jobKeys.hasNamesakes)
      for (const run of runs) this.#jobKeys.noteRun(run.flatMap(({ tests }) => Array.from(tests, (at) => keys[at]!)));
    this.#parts = runs.toReversed().flatMap((records) => {
      const [run, isWhole] = [markOf(records[0]), isComplete(records)];
      return records.map((record) => ({ record, run, isWhole }));
    });
    this.#places = keys.map(() => []);
    this.#parts.forEach(({ record }, part) => record.tests.forEach((key, at) => this.#places[key]!.push(part, at)));
    // Shards without their siblings would look like a run that had lost tests.
    this.runs = runs.filter(isComplete).map((run) => {
      const outcomes = run.map((record) => record.outcomes).join('');
      const count = (letters: RegExp) => outcomes.match(letters)?.length ?? 0;
      const [failed, flaky, quarantined] = [count(/[fi]/g), count(/k/g), count(/q/g)];
      const passed = outcomes.length - failed - flaky - quarantined;
      const durationMs = Math.max(...run.map((record) => record.durationMs));
      return { ...markOf(run[0]), durationMs, passed, failed, flaky, quarantined };
    });
  }

  /** One for each test that has a history. */
  get keys(): string[] {
    return this.#jobKeys.shown();
  }

  /** Tells it which tests the run has, in all its shards. Call it before asking about any. */
  noteRun(tests: TestResult[]): void {
    if (tests.some(({ job }) => job)) this.#jobKeys.noteRun(tests.map(keyOf));
  }

  track(key: string): Track | undefined {
    if (!this.#tracks.has(key)) this.#tracks.set(key, this.#trackOf(this.#jobKeys.storedFor(key)));
    return this.#tracks.get(key);
  }

  lastPass(test: TestResult): LastPass | undefined {
    const keys = new Set([keyOf(test), ...this.#jobKeys.storedFor(keyOf(test))]);
    const passes = [...keys].flatMap((key) => this.passes?.get(key) ?? []);
    return passes.sort((a, b) => Date.parse(b.run.startedAt) - Date.parse(a.run.startedAt))[0];
  }

  /** When the latest run began in which it was skipped. */
  lastSkip(test: TestResult): string | undefined {
    const key = withoutJob(keyOf(test));
    return this.#parts.find(({ record }) => record.skipped?.some((each) => withoutJob(each) === key))?.run.startedAt;
  }

  #trackOf(keys: string[]): Track | undefined {
    if (keys.length === 0) return undefined;
    const results = keys.flatMap((key) => {
      const places = this.#places[this.#stored.keys.get(key)!]!;
      return Array.from({ length: places.length / 2 }, (_, pair) => {
        const [part, at] = [places[2 * pair]!, places[2 * pair + 1]!];
        const { record, run, isWhole } = this.#parts[part]!;
        return { key, record, run, isWhole, outcome: record.outcomes[at]!, ms: record.durationsMs[at]! };
      });
    });
    // Of several jobs in one run, the worst stands for all.
    const rank = (outcome: string) => (WORST_FIRST as string[]).indexOf(outcome);
    if (keys.length > 1)
      results.sort(
        (a, b) => Date.parse(b.run.startedAt) - Date.parse(a.run.startedAt) || rank(a.outcome) - rank(b.outcome),
      );
    const track: Track = { outcomes: '', runs: [], passingMs: [], plannedMs: [] };
    results.forEach(({ key, record, run, isWhole, outcome, ms }, at) => {
      if (run === results[at - 1]?.run) return;
      if (track.outcomes.length < MOST_OUTCOMES) {
        track.outcomes += outcome;
        track.runs.push(run);
      }
      if (outcome === 'i') return;
      if (!track.last) Object.assign(track, { last: outcome, lastFailure: record.failures[key] });
      if (outcome === 'p' && track.passingMs.length < MOST_SAMPLES) track.passingMs.push(ms);
      if (isWhole && track.plannedMs.length < MOST_SAMPLES) track.plannedMs.push(ms);
    });
    return track;
  }

  /** They are read only when they are needed, at the end of a run. */
  get passes(): Passes | undefined {
    return (this.#passes ??= this.settings && new Passes(this.settings.folder));
  }

  isFailing(key: string): boolean {
    return isFailure(this.track(key)?.last);
  }

  /** Gives a warning if it cannot: a full disk is no reason to lose the run's verdict. Passes are taken from `newPart`. */
  async add(run: RunResult, newPart = run): Promise<string | undefined> {
    const { id } = run;
    if (!this.settings || id === undefined) return undefined;
    const record = recordOf({ ...run, id }, (key) => this.isFailing(key));
    if (record.tests.length === 0 && (!record.shard || run.error !== undefined || run.interrupted)) return undefined;
    try {
      await addRecord(this.#stored, record, this.settings.folder, this.settings.limit);
      await this.passes!.add({ ...newPart, id }, (key) => this.#stored.keys.has(key));
    } catch (error) {
      return messageOf(error);
    }
    return this.passes!.warnings.join('\n') || undefined;
  }
}

export function median(numbers: number[]): number | undefined {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

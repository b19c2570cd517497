import type { HistorySettings } from '../../config/settings.js';
import { messageOf } from '../../support/errors.js';
import type { RunResult, RunSummary } from '../model.js';
import { Passes } from './passes.js';
import { isFailure, markOf, type PastFailure, recordOf } from './record.js';
import { addRecord, groupIntoRuns, isComplete, readFolder, type Stored } from './store.js';

const MOST_OUTCOMES = 20;
const MOST_SAMPLES = 9;

/** What is known of one test. Each list has the latest first. */
export interface Track {
  outcomes: string;
  /** The last outcome that says anything about the application. */
  last?: string;
  lastFailure?: PastFailure;
  passingMs: number[];
  /** From complete runs only, so that the shards of a run that is under way all see the same. */
  plannedMs: number[];
}

export class History {
  readonly warnings: string[];
  /** Oldest first. */
  readonly runs: RunSummary[];
  readonly #stored: Stored;
  readonly #tracks: Track[];
  #passes?: Passes;

  /** Without settings, it is empty and records nothing. */
  constructor(private readonly settings: HistorySettings | undefined) {
    this.#stored = readFolder(settings?.folder);
    this.warnings = this.#stored.warnings;
    this.#tracks = Array.from(this.#stored.keys, () => ({ outcomes: '', passingMs: [], plannedMs: [] }));
    const runs = groupIntoRuns(this.#stored.records);
    const keys = this.keys;
    for (const run of runs.toReversed()) {
      const isWhole = isComplete(run);
      for (const { tests, outcomes, durationsMs, failures } of run) {
        tests.forEach((index, at) => {
          const [track, outcome, ms] = [this.#tracks[index]!, outcomes[at]!, durationsMs[at]!];
          if (track.outcomes.length < MOST_OUTCOMES) track.outcomes += outcome;
          if (outcome === 'i') return;
          if (!track.last) {
            track.last = outcome;
            track.lastFailure = failures[keys[index]!];
          }
          if (outcome === 'p' && track.passingMs.length < MOST_SAMPLES) track.passingMs.push(ms);
          if (isWhole && track.plannedMs.length < MOST_SAMPLES) track.plannedMs.push(ms);
        });
      }
    }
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

  get keys(): string[] {
    return [...this.#stored.keys.keys()];
  }

  track(key: string): Track | undefined {
    return this.#tracks[this.#stored.keys.get(key) ?? -1];
  }

  /** They are read only when they are needed, at the end of a run. */
  get passes(): Passes | undefined {
    return (this.#passes ??= this.settings && new Passes(this.settings.folder));
  }

  isFailing(key: string): boolean {
    return isFailure(this.track(key)?.last);
  }

  /** Gives a warning if it cannot: a full disk is no reason to lose the run's verdict. */
  async add(run: RunResult): Promise<string | undefined> {
    const { id } = run;
    if (!this.settings || id === undefined) return undefined;
    const record = recordOf({ ...run, id }, (key) => this.isFailing(key));
    if (record.tests.length === 0 && (!record.shard || run.error !== undefined || run.interrupted)) return undefined;
    try {
      await addRecord(this.#stored, record, this.settings.folder, this.settings.limit);
      await this.passes!.add({ ...run, id }, (key) => this.#stored.keys.has(key));
    } catch (error) {
      return messageOf(error);
    }
    return this.passes!.warnings.join('\n') || undefined;
  }
}

export function median(numbers: number[]): number | undefined {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}

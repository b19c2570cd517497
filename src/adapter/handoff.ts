// What `selenaut mocha` and Mocha's processes say to each other. It goes through files in a private folder, since
// Mocha may start further processes, and may end any of them at once.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { GridSettings, RunPlan, Settings } from '../config/settings.js';
import { knownSecrets } from '../log/secrets.js';
import type { Attempt, BrowserInfo, TestResult } from '../report/model.js';

export const FOLDER_VARIABLE = 'SELENAUT_MOCHA_FOLDER';

export interface Handoff {
  /** With one variant, whose servers are running. */
  plan: RunPlan;
  secrets: string[];
  steady: boolean;
  /** For the suite's own drivers. Class specs keep the plan's. */
  pageErrors: Settings['pageErrors'];
  /** Where the command line has sent the suite's drivers. */
  moved?: 'browser' | 'grid';
  /** Under `selenaut stress`: the only tests to run, in their order, each as its `stressKey`. */
  trial?: string[];
}

export type TestIdentity = Pick<
  TestResult,
  'file' | 'className' | 'name' | 'title' | 'suiteTitle' | 'tags' | 'isCleanUp'
> & {
  /** Its place in its file. */
  index: number;
  /** A class spec may name one. */
  browser?: string;
};

export type JournalEntry =
  /** All that Mocha was given, before sharding. */
  | { type: 'files'; files: string[] }
  | { type: 'planned'; tests: TestIdentity[] }
  | { type: 'attempt'; test: TestIdentity; attempt: Attempt }
  | { type: 'skipped'; test: TestIdentity }
  | { type: 'browser'; info: BrowserInfo }
  | { type: 'secrets'; secrets: string[] }
  | { type: 'steady'; place: string; text: string }
  /** A session on a Grid has begun or, without `grid`, ended. */
  | { type: 'session'; id: string; grid?: GridSettings };

export function writeHandoff(folder: string, handoff: Handoff): void {
  writeFileSync(path.join(folder, 'handoff.json'), JSON.stringify(handoff), { mode: 0o600 });
}

export function readHandoff(folder: string): Handoff {
  return JSON.parse(readFileSync(path.join(folder, 'handoff.json'), 'utf8')) as Handoff;
}

/** One process's record of the run. */
export class Journal {
  #secretsWritten = knownSecrets().length;

  constructor(private readonly folder: string) {}

  write(entry: JournalEntry): void {
    const secrets = knownSecrets().slice(this.#secretsWritten);
    this.#secretsWritten += secrets.length;
    const entries: JournalEntry[] = secrets.length > 0 ? [{ type: 'secrets', secrets }, entry] : [entry];
    const lines = entries.map((each) => `${JSON.stringify(each)}\n`).join('');
    appendFileSync(path.join(this.folder, `${process.pid}.jsonl`), lines, { mode: 0o600 });
  }
}

export function readJournals(folder: string): JournalEntry[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.jsonl'))
    .flatMap((name) => readFileSync(path.join(folder, name), 'utf8').split('\n').slice(0, -1))
    .map((line) => JSON.parse(line) as JournalEntry);
}

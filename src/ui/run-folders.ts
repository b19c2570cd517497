// The UI's runs write to a temporary folder, so that last night's reports stay as they are.
import { existsSync, mkdtempSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { attachmentOf } from '../report/attachments.js';
import type { TestResult } from '../report/model.js';
import { hrefOf } from '../report/pages/markup.js';
import { ignore } from '../support/errors.js';

const CURRENT = 'current';

export class RunFolders {
  readonly root = mkdtempSync(path.join(os.tmpdir(), 'selenaut-ui-'));
  /** Where the latest run writes. The workers last, so it is always the same. */
  readonly current = path.join(this.root, CURRENT);
  #latest = 0;
  /** By test: its run, and the files that may be served. Its other attachments may be the application's own pages. */
  readonly #files = new Map<string, { run: number; paths: string[] }>();

  /** Puts the last run's folder aside, and removes those in which no test has its latest result. */
  async begin(ids: string[]): Promise<void> {
    const before = new Set([this.#latest, ...this.#runsInUse()]);
    if (existsSync(this.current)) await rename(this.current, path.join(this.root, String(this.#latest))).catch(ignore);
    this.#latest++;
    for (const id of ids) this.#files.delete(id);
    const inUse = this.#runsInUse();
    for (const run of before) if (!inUse.has(run)) void remove(path.join(this.root, String(run)));
  }

  /** Gives the address of each attempt's trace. */
  add(id: string, { attempts }: TestResult): (string | null)[] {
    const [traces, videos] = (['trace', 'video'] as const).map((kind) =>
      attempts.map(({ attachments }) => attachmentOf(attachments, kind)?.path),
    );
    const paths = [...traces!, ...videos!].filter((each) => each !== undefined);
    this.#files.set(id, { run: this.#latest, paths });
    return traces!.map((trace) => (trace ? hrefOf(`runs/${this.#latest}/${trace}`) : null));
  }

  /** From `root`, if it is a file that may be served. */
  find(run: number, file: string): string | undefined {
    const isKnown = [...this.#files.values()].some((each) => each.run === run && each.paths.includes(file));
    return isKnown ? `${run === this.#latest ? CURRENT : run}/${file}` : undefined;
  }

  remove(): Promise<void> {
    return remove(this.root);
  }

  #runsInUse(): Set<number> {
    return new Set([...this.#files.values()].map(({ run }) => run));
  }
}

function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true }).catch(ignore);
}

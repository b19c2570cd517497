// Each test's last pass. As in the history around it, no file is ever changed, so folders merge by copying.
import { unlink } from 'node:fs/promises';
import path from 'node:path';
import { writeAtomically } from '../../support/atomic-file.js';
import { ignore } from '../../support/errors.js';
import { passOf } from '../changes/pass.js';
import type { RunResult } from '../model.js';
import { formatPasses, type LastPass, parsePasses } from './pass-file.js';
import { keyOf, markOf } from './record.js';
import { fileNameOf, readFiles } from './store.js';

export class Passes {
  readonly warnings: string[] = [];
  readonly #folder: string;
  readonly #files: Map<string, Map<string, LastPass>>;
  readonly #latest = new Map<string, LastPass>();

  constructor(historyFolder: string) {
    this.#folder = path.join(historyFolder, 'passes');
    this.#files = readFiles(this.#folder, parsePasses, this.warnings);
    for (const passes of this.#files.values()) for (const [key, pass] of passes) this.#take(key, pass);
  }

  get(key: string): LastPass | undefined {
    return this.#latest.get(key);
  }

  keys(): string[] {
    return [...this.#latest.keys()];
  }

  /** A file that is mostly outdated goes. The new one takes over the rest, but for tests that the history has forgotten. */
  async add(run: RunResult & { id: string }, isKnown: (key: string) => boolean): Promise<void> {
    const fresh = new Map<string, LastPass>();
    for (const test of run.tests) {
      const attempt = test.attempts.at(-1);
      if (
        attempt?.status !== 'passed' ||
        (attempt.steps.length === 0 && !attempt.assertions && !this.#latest.has(keyOf(test)))
      )
        continue;
      const pass = { run: markOf(run), ...passOf(attempt) };
      if (this.#take(keyOf(test), pass)) fresh.set(keyOf(test), pass);
    }
    const file = path.join(this.#folder, fileNameOf(run));
    if (fresh.size === 0 || this.#files.has(file)) return;
    const outdated: string[] = [];
    for (const [older, passes] of this.#files) {
      const current = [...passes].filter(([key, pass]) => this.#latest.get(key) === pass && isKnown(key));
      if (current.length > passes.size / 2) continue;
      outdated.push(older);
      for (const [key, pass] of current) fresh.set(key, pass);
    }
    await writeAtomically(file, formatPasses(fresh), `the history file ${file}`);
    this.#files.set(file, fresh);
    for (const older of outdated) this.#files.delete(older);
    await Promise.all(outdated.map((older) => unlink(older).catch(ignore)));
  }

  #take(key: string, pass: LastPass): boolean {
    const known = this.#latest.get(key);
    if (known && Date.parse(known.run.startedAt) >= Date.parse(pass.run.startedAt)) return false;
    this.#latest.set(key, pass);
    return true;
  }
}

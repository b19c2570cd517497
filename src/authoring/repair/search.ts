// Runs each failed test with the locators that its diagnoses offer, until it passes or a diagnosis refuses.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Replacement } from '../../config/settings.js';
import type { Attempt, Diagnosis } from '../../report/model.js';
import type { TestRecord } from '../../report/page-store/format.js';
import { firstLine } from '../../report/text.js';
import { nameOf, type TrialTest, type Trials } from '../../runner/stress/trials.js';
import { dependenciesOf } from '../../runner/watch/dependencies.js';
import { splitLocator } from '../../support/locator-text.js';
import { isSameSearch } from '../../support/query-steps.js';
import type { Literals } from './literals.js';
import { type Edit, editedFiles } from './patch.js';

export interface Refusal {
  test: TrialTest;
  /** The field or locator that it is about. */
  subject?: string;
  reason: string;
}

export interface SearchOptions {
  root: string;
  trials: Trials;
  literals: Literals;
  /** The file that SELENAUT_PATCHED names. */
  patchedFile: string;
  recordOf: (test: TrialTest) => TestRecord | undefined;
  progress: (text: string) => void;
}

const MOST_EDITS_OF_A_TEST = 20;

export class RepairSearch {
  readonly refusals: Refusal[] = [];
  /** They had failed, and pass with no edit. */
  readonly passing: TrialTest[] = [];
  #edits: Edit[] = [];
  /** By test: the edits that it has passed with. */
  readonly #passedWith = new Map<TrialTest, Edit[]>();

  constructor(private readonly options: SearchOptions) {}

  /** Gives the edits with which every test that uses them passes. `hints` are the diagnoses of the run that failed. */
  async run(failed: TrialTest[], all: TrialTest[], hints: Map<TrialTest, Diagnosis>): Promise<Edit[]> {
    for (const test of failed) await this.#mend(test, hints.get(test));
    // An edit must not break a test that passed, or that passed with fewer edits.
    for (let due = this.#dueOf(all); due.length > 0; due = this.#dueOf(all))
      for (const test of due) await this.#mend(test);
    this.#dropUnproven(all);
    for (const edit of this.#edits) {
      const users = all.filter((test) => this.#uses(test, edit));
      for (const { id } of users) edit.tests.add(id);
      edit.hasSeenRequests = users.every((test) => this.options.recordOf(test)?.calls.length);
    }
    this.passing.push(
      ...failed.filter((test) => this.#passedWith.has(test) && !this.#edits.some((edit) => this.#uses(test, edit))),
    );
    return this.#edits;
  }

  /** As far as its last pass tells. A locator that is no field's goes by its spelling, in the specs that can reach its file. */
  #uses(test: TrialTest, { from, field, file, tests }: Edit): boolean {
    if (tests.has(test.id)) return true;
    const { root, recordOf } = this.options;
    const uses = (recordOf(test)?.uses ?? []).filter(({ query }) => query.some((step) => isSameSearch(step, from)));
    if (field !== undefined) return uses.some(({ owned }) => owned.includes(field));
    return uses.length > 0 && dependenciesOf(path.resolve(root, test.file), root).has(file);
  }

  #dueOf(all: TrialTest[]): TrialTest[] {
    const isRefused = (test: TrialTest) => this.refusals.some((each) => each.test === test);
    return all.filter(
      (test) =>
        !isRefused(test) &&
        this.#edits.some((edit) => this.#uses(test, edit) && !this.#passedWith.get(test)?.includes(edit)),
    );
  }

  async #mend(test: TrialTest, hint?: Diagnosis): Promise<void> {
    // The failed run's own diagnosis spares a trial that would only wait for the same locator again.
    if (hint?.locator !== undefined) this.#take(test, hint);
    for (let round = 0; round < MOST_EDITS_OF_A_TEST; round++) {
      const attempt = await this.#trial(test);
      const { diagnosis } = attempt ?? {};
      if (attempt?.status === 'passed' && !diagnosis) return void this.#passedWith.set(test, [...this.#edits]);
      const reason =
        diagnosis?.locator === undefined
          ? (diagnosis?.refusal ?? this.#whyNot(test, attempt))
          : this.#take(test, diagnosis);
      if (reason !== undefined) return this.#refuse(test, reason, diagnosis);
    }
    this.#refuse(test, `it needs more than ${MOST_EDITS_OF_A_TEST} new locators`);
  }

  /** Gives the reason if it cannot. */
  #take(test: TrialTest, diagnosis: Diagnosis): string | undefined {
    const { from, field, locator, evidence = '' } = diagnosis as Diagnosis & { locator: string };
    if (locator.includes('***')) return 'its new locator would hold a secret';
    if (this.#edits.some(({ to, tests }) => isSameSearch(from, to) && tests.has(test.id)))
      return 'the new locator does not find it everywhere';
    const literal = this.options.literals.find(diagnosis);
    if (!literal)
      return `it is not written as one plain string, so change it by hand: ${locator} finds it (${evidence})`;
    const known = this.#edits.find(({ file, node }) => file === literal.file && node === literal.node);
    if (known?.tests.has(test.id)) return 'the new locator does not find it everywhere';
    if (known) known.tests.add(test.id);
    else
      this.#edits.push({
        ...literal,
        from,
        to: splitLocator(locator),
        locator,
        field,
        evidence,
        tests: new Set([test.id]),
      });
    return undefined;
  }

  async #trial(test: TrialTest): Promise<Attempt | undefined> {
    const { root, trials, patchedFile, progress } = this.options;
    const texts = editedFiles(this.#edits, root).map((file) => [file.file, file.text()]);
    writeFileSync(patchedFile, JSON.stringify(Object.fromEntries(texts)));
    progress(`Running ${nameOf(test)}`);
    const repairs = this.#edits.map(({ from, to }): Replacement => ({ from, to }));
    return (await trials.run([...test.follows, test], { repairs }, false)).get(test);
  }

  #whyNot(test: TrialTest, attempt: Attempt | undefined): string {
    if (!attempt) return 'it skipped itself';
    const [first = '', ...rest] = (attempt.errors[0]?.message ?? '').split('\n').map((line) => line.trim());
    const failure = firstLine([first, ...rest.slice(0, 2)].join('; '));
    if (!this.options.recordOf(test)) return `the store has no pass of it. It fails with: ${failure}`;
    return `no locator that matched at its last pass is at fault. It fails with: ${failure}`;
  }

  #refuse(test: TrialTest, reason: string, diagnosis?: Diagnosis): void {
    const { from, field } = diagnosis ?? {};
    const edited = from && this.#edits.find((edit) => isSameSearch(from, edit.from) || isSameSearch(from, edit.to));
    this.#passedWith.delete(test);
    this.refusals.push({ test, subject: field ?? edited?.field ?? (from && `${from.strategy}=${from.value}`), reason });
  }

  /** An edit goes if a test that uses it does not pass. The tests that needed it then do not pass either. */
  #dropUnproven(all: TrialTest[]): void {
    for (;;) {
      const blocked = this.#edits.flatMap((edit) => {
        const refusal = this.refusals.find(({ test }) => this.#uses(test, edit));
        return refusal ? [{ edit, by: refusal.test }] : [];
      });
      const [{ edit, by } = {}] = blocked;
      if (!edit || !by) return;
      this.#edits = this.#edits.filter((each) => each !== edit);
      for (const test of all.filter((each) => this.#passedWith.has(each) && this.#uses(each, edit))) {
        this.#passedWith.delete(test);
        this.refusals.push({
          test,
          subject: edit.field,
          reason: `it passes with ${edit.locator}, but ${nameOf(by)} uses that too and does not`,
        });
      }
    }
  }
}

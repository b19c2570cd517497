// `selenaut pages repair`: after a red run, a patch for the locators that have broken.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { RunPlan } from '../../config/settings.js';
import { groupBy } from '../../report/group.js';
import { readResults } from '../../report/read.js';
import { plural } from '../../report/text.js';
import { storeKey } from '../../runner/page-store/key.js';
import { SpecTrials } from '../../runner/stress/spec-trials.js';
import { nameOf, type TrialTest } from '../../runner/stress/trials.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { Stored } from '../check/stored.js';
import { projectFiles } from '../page-index/find-classes.js';
import { Literals } from './literals.js';
import { editedFiles, editLines, patchOf } from './patch.js';
import { patchFileIn } from './patch-file.js';
import { type Refusal, RepairSearch } from './search.js';

export interface RepairOptions {
  apply: boolean;
  interrupted: Promise<void>;
  say: (text: string) => void;
  progress: (text: string) => void;
}

const MOST_NAMED_TESTS = 3;

/** Gives the exit code: 0 if every failed test passes now, and 1 if some do not. */
export async function repair(plan: RunPlan, { apply, interrupted, say, progress }: RepairOptions): Promise<number> {
  const { root } = plan;
  const stored = new Stored(root);
  stored.problems.forEach(say);
  const results = readResults(plan.out).tests.filter(({ status, isCleanUp }) => status === 'failed' && !isCleanUp);
  const patchFile = patchFileIn(plan.out);
  rmSync(patchFile, { force: true });
  if (results.length === 0) return sayAnd(0, 'No test failed in the last run, so there is nothing to repair.');

  // Trials leave the history and the last run's reports as they are.
  const scratch = mkdtempSync(path.join(os.tmpdir(), 'selenaut-repair-'));
  const patchedFile = (process.env.SELENAUT_PATCHED = path.join(scratch, 'patched.json'));
  writeFileSync(patchedFile, '{}');
  const trials = new SpecTrials({ ...plan, out: path.join(scratch, 'reports') }, [], progress);
  const work = async () => {
    const all = await trials.list();
    const resultOf = (test: TrialTest) => results.find(({ id }) => id === test.id);
    const failed = all.filter(resultOf);
    if (failed.length === 0)
      throw new SetupError(
        'None of the failed tests is among those of these settings. Pass the --job and --browser of that run.',
      );
    const records = new Map(stored.records.map((record) => [record.test, record]));
    const files = plan.variants.flatMap(({ settings }) => projectFiles(settings).files);
    const recordOf = (test: TrialTest) => records.get(storeKey(test));
    const search = new RepairSearch({
      root,
      trials,
      literals: new Literals(root, [...new Set(files)]),
      patchedFile,
      recordOf,
      progress,
    });
    const hints = new Map(
      failed.flatMap((test) =>
        resultOf(test)!
          .attempts.slice(-1)
          .flatMap(({ diagnosis }) => (diagnosis ? [[test, diagnosis] as const] : [])),
      ),
    );
    const edits = await search.run(failed, all, hints);

    for (const line of edits.flatMap((edit) => editLines(edit, root))) say(line);
    for (const line of refusalLines(search.refusals)) say(line);
    if (search.passing.length > 0) say(`${namesOf(search.passing)}: passed this time, with no change`);
    if (failed.length < results.length)
      say(`${plural(results.length - failed.length, 'failed test')} of other settings did not run.`);
    const code = search.refusals.length > 0 || failed.length < results.length ? 1 : 0;
    if (edits.length === 0) return sayAnd(code, '\nNo locator was repaired.');
    await writeAtomically(patchFile, patchOf(edits, root));
    const name = relativePath(root, patchFile);
    if (!apply)
      return sayAnd(
        code,
        `\nWrote ${name}, with ${plural(edits.length, 'locator')}. Read it, and then: git apply ${name}`,
      );
    for (const file of editedFiles(edits, root)) await file.save();
    return sayAnd(code, `\nApplied ${name}, with ${plural(edits.length, 'locator')}.`);
  };
  try {
    return await Promise.race([work(), interrupted.then(() => 130)]);
  } finally {
    await trials.close();
    delete process.env.SELENAUT_PATCHED;
    rmSync(scratch, { recursive: true, force: true });
  }

  function sayAnd(code: number, text: string): number {
    say(text);
    return code;
  }
}

function refusalLines(refusals: Refusal[]): string[] {
  return groupBy(refusals, ({ subject = '', reason }) => [subject, reason]).flatMap((alike) => {
    const [{ subject, reason }] = alike;
    return [
      `Not repaired: ${subject === undefined ? '' : `${subject}: `}${reason}`,
      `  ${namesOf(alike.map(({ test }) => test))}`,
    ];
  });
}

function namesOf(tests: TrialTest[]): string {
  const more = tests.length - MOST_NAMED_TESTS;
  return tests.slice(0, MOST_NAMED_TESTS).map(nameOf).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

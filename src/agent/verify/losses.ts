// What the tests of a run no longer check, against the history and the last reports.
import type { PastAssertion } from '../../report/changes/pass.js';
import { groupBy } from '../../report/group.js';
import type { History } from '../../report/history/history.js';
import { withoutJob } from '../../report/history/job-keys.js';
import { keyOf } from '../../report/history/record.js';
import { skipLabel } from '../../report/labels.js';
import type { RunResult, TestResult } from '../../report/model.js';
import { testName } from '../failures.js';
import { type Current, differencesOf, unionOf } from './match-assertions.js';

export interface Findings {
  faults: string[];
  warnings: string[];
}

export interface Earlier {
  history: History;
  /** The reports that are still there. Only they have the words of an assertion. */
  reports: RunResult[];
}

export class Losses implements Findings {
  readonly faults: string[] = [];
  readonly warnings: string[] = [];
  /** The assertions of tests that have no earlier pass. One of a test that is gone may have moved there. */
  readonly #unclaimed = new Set<Current>();

  /** `wholeFiles` are those of which every test has run. */
  constructor(
    private readonly run: RunResult,
    private readonly earlier: Earlier,
    wholeFiles: string[],
  ) {
    const tests = run.tests.filter(({ isCleanUp, notRun }) => !isCleanUp && !notRun);
    for (const rounds of groupBy(tests, (test) => [keyOf(test)])) {
      const skipped = rounds.find(({ status }) => status === 'skipped' || status === 'quarantined');
      if (skipped) this.#judgeSkip(skipped);
      else if (rounds.every(({ status }) => status === 'passed')) this.#compare(rounds);
    }
    for (const file of wholeFiles) this.#findGone(file);
  }

  #compare(rounds: [TestResult, ...TestResult[]]): void {
    const [test] = rounds;
    const current = new Set(unionOf(rounds.map(({ attempts }) => attempts.at(-1)!.assertions ?? [])));
    const past = this.earlier.history.lastPass(test)?.assertions ?? [];
    for (const { kind, before, now } of differencesOf(past, current)) {
      const [name, was] = [testName(test), this.#wordsOf(before)];
      const is = now && `\n    now: ${now.title} (${lineOf(now)})`;
      if (kind === 'lost') this.faults.push(`${name} has lost an assertion: ${was}`);
      else if (kind === 'weakened') this.faults.push(`${name} has lost an assertion to a weaker one: ${was}${is}`);
      else this.warnings.push(`${name} has changed an assertion: ${was}${is}`);
    }
    for (const each of current) this.#unclaimed.add(each);
  }

  #judgeSkip(test: TestResult): void {
    const { history, reports } = this.earlier;
    const track = history.track(keyOf(test));
    const isExcused = (each: TestResult) =>
      each.quarantine !== undefined || (each.status === 'skipped' && !each.notRun);
    const inReport = reports[0]?.tests.some((each) => isExcused(each) && isSameTest(each, test));
    const excusedAt = [history.lastSkip(test), inReport && reports[0]!.startedAt].filter(
      (each) => typeof each === 'string',
    );
    const ranAt = Date.parse(track?.runs[0]?.startedAt ?? '') || 0;
    const isOld = excusedAt.some((time) => Date.parse(time) >= ranAt) || (track?.last === 'q' && test.quarantine);
    const label = `${testName(test)} (${test.file}). ${skipLabel(test)}`;
    if (isOld) return void (test.quarantine && this.warnings.push(`A failure in quarantine: ${label}`));
    if (history.keys.some((key) => key.startsWith(`${test.file}:`))) this.faults.push(`A new skip: ${label}`);
    else this.warnings.push(`A skip that may be new, since its file has no history: ${label}`);
  }

  /** A test counts as gone if the last run of its file still had it. */
  #findGone(file: string): void {
    const { history } = this.earlier;
    const present = new Set(this.run.tests.filter((test) => test.file === file).map((test) => withoutJob(keyOf(test))));
    const lanes = new Set([...present].map(laneOf));
    const ranAt = (key: string) => Date.parse(history.track(key)?.runs[0]?.startedAt ?? '') || 0;
    const latest = Math.max(1, ...[...present].map(ranAt));
    const isGone = (key: string) =>
      key.startsWith(`${file}:`) && !present.has(withoutJob(key)) && lanes.has(laneOf(withoutJob(key)));
    const gone = (history.passes?.keys() ?? []).filter((key) => isGone(key) && ranAt(key) >= latest);
    for (const [key] of groupBy(gone, (each) => [withoutJob(each)])) {
      const name = key.slice(file.length + 1, key.lastIndexOf(' ['));
      for (const { kind, before } of differencesOf(history.passes!.get(key)!.assertions ?? [], this.#unclaimed))
        if (kind !== 'changed')
          this.faults.push(`${name} is gone, and has lost an assertion: ${this.#wordsOf(before)}`);
    }
  }

  #wordsOf(past: PastAssertion): string {
    const all = this.earlier.reports.flatMap(({ tests }) =>
      tests.flatMap(({ attempts }) => attempts.at(-1)?.assertions ?? []),
    );
    const isSame = ({ subject, check, wanted, isLoose }: PastAssertion) =>
      subject === past.subject && check === past.check && wanted === past.wanted && isLoose === past.isLoose;
    const words = all.find(isSame)?.title ?? `the check "${past.check}"${past.field ? ` of ${past.field}` : ''}`;
    return `${words} (was at ${lineOf(past)})`;
  }
}

function isSameTest(a: TestResult, b: TestResult): boolean {
  return withoutJob(keyOf(a)) === withoutJob(keyOf(b));
}

/** Its browser and variant. */
function laneOf(key: string): string {
  return key.slice(key.lastIndexOf(' ['));
}

function lineOf({ source = 'no known line' }: PastAssertion): string {
  return source.replace(/:\d+$/, '');
}

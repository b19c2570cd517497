// What the morning's reader wants to know, for index.html and summary.md alike.
import { expectedFailureOf, warmRemark } from './labels.js';
import type { BuildMark, RunResult, TestResult } from './model.js';
import { duration, oneLine, plural } from './text.js';
import { exitCode, totals } from './totals.js';

export interface Verdict {
  tone: 'good' | 'bad' | 'unsure';
  headline: string;
  reason: string;
}

export interface Section {
  title: string;
  /** In a word, for the list of causes. */
  label: string;
  tone: 'bad' | 'warn' | 'good' | 'quiet';
  /** Its tests are shown by cause. */
  hasFailures: boolean;
  tests: TestResult[];
}

/** The most urgent first. Empty ones are left out. */
export function sectionsOf({ tests }: RunResult): Section[] {
  const section = (
    title: string,
    tone: Section['tone'],
    hasFailures: boolean,
    fits: (test: TestResult) => unknown,
  ) => ({
    title,
    label: title.replace(/ failures$/, '').toLowerCase(),
    tone,
    hasFailures,
    tests: tests.filter(fits),
  });
  return [
    section('New failures', 'bad', true, ({ status, trend }) => status === 'failed' && trend !== 'known'),
    section('Known failures', 'bad', true, ({ status, trend }) => status === 'failed' && trend === 'known'),
    section('Flaky', 'warn', true, ({ status }) => status === 'flaky'),
    section('Quarantined', 'quiet', true, ({ status }) => status === 'quarantined'),
    section('Expected failures', 'quiet', false, expectedFailureOf),
    section('Passing in quarantine', 'quiet', false, ({ status, quarantine }) => status === 'passed' && quarantine),
    section('Fixed', 'good', false, ({ fixed }) => fixed),
    section('Much slower', 'warn', false, ({ usualMs }) => usualMs !== undefined),
  ].filter((each) => each.tests.length > 0);
}

export function verdictOf(run: RunResult): Verdict {
  const { passed, failed, flaky, quarantined, notRun } = totals(run);
  const known = run.tests.filter(({ status, trend }) => status === 'failed' && trend === 'known').length;
  const counted = (count: number, noun: string) => (count > 0 ? [plural(count, noun)] : []);
  const problems = [
    ...counted(failed - known, 'new failure'),
    ...counted(known, 'known failure'),
    ...counted(flaky, 'flaky test'),
    ...counted(quarantined, 'quarantined failure'),
  ].join(', ');
  const subject = run.shard ? `Shard ${run.shard.index} of ${run.shard.total}` : 'The build';
  const code = exitCode(run);
  if (code > 1) {
    const reason = [`${plural(notRun, 'test')} did not run`, problems].filter(Boolean).join(', ');
    return { tone: 'bad', headline: 'The run did not finish', reason };
  }
  if (code === 1) {
    const reason = notRun > 0 ? `${problems}, ${plural(notRun, 'test')} not run` : problems;
    return { tone: 'bad', headline: `${subject} is not good`, reason };
  }
  if (passed + flaky === 0)
    return { tone: 'unsure', headline: 'No test passed', reason: problems || 'None of them ran' };
  return { tone: 'good', headline: `${subject} is good`, reason: problems || `${plural(passed, 'test')} passed` };
}

/** `build 412`, `commit 1a2b3c4d` or the time. */
export function markLabel({ build, commit, startedAt }: BuildMark): string {
  if (build !== undefined) return `build ${oneLine(build)}`;
  return `${timeLabel(startedAt)}${commit ? ` (commit ${oneLine(commit).slice(0, 8)})` : ''}`;
}

/** With the time, also if it has a build. */
export function datedLabel(mark: BuildMark): string {
  return mark.build === undefined ? markLabel(mark) : `${markLabel(mark)}, ${timeLabel(mark.startedAt)}`;
}

export function timeLabel(time: string): string {
  return `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

/** What history and quarantine add to a test's name. */
export function remarksOn({
  failingSince,
  hasNewCause,
  usualMs,
  quarantine,
  attempts,
  status,
  recent,
}: TestResult): string[] {
  return [
    status === 'skipped' && attempts.at(-1)?.expectedFailure && oneLine(attempts.at(-1)!.expectedFailure!),
    failingSince && `failing since ${markLabel(failingSince)}`,
    hasNewCause && 'it now fails in another way',
    status !== 'passed' &&
      recent?.includes('k') &&
      `flaky in ${recent.split('k').length - 1} of its last ${plural(recent.length, 'run')}`,
    status === 'flaky' && `passed on attempt ${attempts.length}`,
    warmRemark({ status, attempts }),
    attempts.at(-1)?.status === 'infrastructure' && 'infrastructure failure',
    usualMs !== undefined && `${duration(attempts.at(-1)?.durationMs ?? 0)}, usually ${duration(usualMs)}`,
    quarantine &&
      `${quarantine.expired ? 'its quarantine ended on' : 'quarantined until'} ${quarantine.expires}: ${oneLine(quarantine.reason)}`,
  ].filter((remark) => typeof remark === 'string');
}

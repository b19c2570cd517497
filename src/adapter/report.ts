// From the journals of Mocha's processes to the reports, the history and the exit code.
import { randomUUID } from 'node:crypto';
import { expiryWarning, quarantineOf } from '../config/quarantine.js';
import type { RunPlan, Settings } from '../config/settings.js';
import { addSecret } from '../log/secrets.js';
import { addChanges } from '../report/changes/add-changes.js';
import { ConsoleReporter } from '../report/console.js';
import { writeFailureFiles } from '../report/failure-file.js';
import { groupBy } from '../report/group.js';
import { History } from '../report/history/history.js';
import { addTrends } from '../report/history/trends.js';
import { RESULTS_VERSION, type RunResult, type TestResult, type TestStatus } from '../report/model.js';
import { exitCode, totals } from '../report/totals.js';
import { writeReports } from '../report/write.js';
import { digest } from '../support/digest.js';
import { realNow } from '../support/real-time.js';
import type { JournalEntry, TestIdentity } from './handoff.js';

export interface MochaOutcome {
  code: number;
  wasInterrupted: boolean;
  startedAt: number;
  commit?: string;
  /** As the command line named it. */
  alias?: string;
}

type Entries<T> = Extract<JournalEntry, { type: T }>[];

// So that a test's place in the run is the same in every shard.
const TESTS_PER_FILE = 100_000;

/** Gives the exit code. */
export async function report(plan: RunPlan, entries: JournalEntry[], outcome: MochaOutcome): Promise<number> {
  const of = <T extends JournalEntry['type']>(type: T) => entries.filter((each) => each.type === type) as Entries<T>;
  for (const { secrets } of of('secrets')) secrets.forEach(addSecret);
  const [{ settings }] = plan.variants;
  const browsers = [...new Map(of('browser').map(({ info }) => [info.alias, info])).values()];
  const files = of('files')[0]?.files ?? [];
  const tests = resultsOf(entries, files, settings, outcome.alias ?? browsers[0]?.alias ?? settings.browser);
  const history = new History(plan.history);
  const hasFailure = tests.some(({ attempts }) =>
    attempts.some((each) => each.status !== 'passed' && !each.expectedFailure),
  );
  const run: RunResult = {
    version: RESULTS_VERSION,
    id: randomUUID().slice(0, 13),
    build: plan.build,
    commit: outcome.commit,
    ...(plan.failOnFlaky && { failOnFlaky: true }),
    startedAt: new Date(outcome.startedAt).toISOString(),
    durationMs: realNow() - outcome.startedAt,
    baseUrls: settings.baseUrl ? [settings.baseUrl] : [],
    browsers,
    shard: plan.shard && { ...plan.shard, digest: digest(files.join('\n')) },
    ...(outcome.wasInterrupted && { interrupted: true }),
    error: problemOf(outcome, hasFailure, tests),
    tests,
  };
  addTrends(run, history);
  addChanges(run, history);
  await writeFailureFiles(run, plan.out, ({ file, title, isCleanUp }) => [
    'mocha',
    file,
    ...(isCleanUp ? [] : ['--fgrep', title]),
  ]);
  const warnings = [
    ...history.warnings,
    ...expiredQuarantines(tests),
    ...steadyNotes(of('steady')),
    await history.add(run),
  ];
  if (warnings.some(Boolean)) run.warnings = warnings.filter((each) => each !== undefined);
  await writeReports(run, plan.out);

  // Standard output is for Mocha's reporter, which a program may be reading.
  const terminal = new ConsoleReporter({ ...plan, write: (text) => process.stderr.write(text) });
  for (const warning of run.warnings ?? []) terminal.notice(warning);
  terminal.summary(run);
  return exitCodeOf(run, outcome.code);
}

function resultsOf(entries: JournalEntry[], files: string[], settings: Settings, alias: string): TestResult[] {
  const results = new Map<string, TestResult>();
  const resultFor = ({ index, browser = alias, ...identity }: TestIdentity): TestResult => {
    const id = `${identity.file}:${identity.className}.${identity.name} [${browser}]`;
    const order = Math.max(0, files.indexOf(identity.file)) * TESTS_PER_FILE + index;
    const quarantine = identity.isCleanUp ? undefined : quarantineOf(settings.quarantine, identity, browser);
    const blank = { status: 'skipped' as const, notRun: true as const, durationMs: 0, attempts: [] };
    if (!results.has(id)) results.set(id, { id, ...identity, browser, variant: '', order, quarantine, ...blank });
    return results.get(id)!;
  };
  for (const entry of entries) {
    if (entry.type === 'planned') entry.tests.forEach(resultFor);
    if (entry.type !== 'attempt' && entry.type !== 'skipped') continue;
    const result = resultFor(entry.test);
    delete result.notRun;
    if (entry.type === 'attempt') result.attempts.push(entry.attempt);
    result.durationMs += entry.type === 'attempt' ? entry.attempt.durationMs : 0;
    result.status = entry.type === 'skipped' ? 'skipped' : statusOf(result);
  }
  for (const result of results.values()) if (result.notRun) result.skipReason = 'Mocha did not come to it';
  return [...results.values()];
}

function statusOf({ attempts, quarantine }: TestResult): TestStatus {
  if (attempts.at(-1)!.expectedFailure !== undefined) return 'skipped';
  if (attempts.at(-1)!.status === 'passed')
    return attempts.some(({ status }) => status === 'failed') ? 'flaky' : 'passed';
  return quarantine && !quarantine.expired ? 'quarantined' : 'failed';
}

/** A report must not be green when Mocha has failed for a reason that no test shows. */
function problemOf(
  { code, wasInterrupted }: MochaOutcome,
  hasFailure: boolean,
  tests: TestResult[],
): string | undefined {
  if (wasInterrupted) return undefined;
  const failures = tests.filter(({ status }) => status === 'failed' || status === 'quarantined').length;
  if (code !== 0 && failures === 0) return `Mocha ended with exit code ${code}. Its own output says why.`;
  return !hasFailure && tests.some(({ notRun }) => notRun) ? 'Mocha ended before it had run every test.' : undefined;
}

/** Mocha's own, which counts the failures, but for what the configuration says of quarantine and flaky tests. */
function exitCodeOf(run: RunResult, code: number): number {
  const { failed, quarantined, notRun } = totals(run);
  if (code === 0) return run.failOnFlaky && run.error === undefined && failed === 0 ? exitCode(run) : 0;
  const isExcused = failed === 0 && notRun === 0 && code <= quarantined;
  return isExcused ? exitCode(run) : code;
}

function expiredQuarantines(tests: TestResult[]): string[] {
  const expired = tests.flatMap(({ quarantine }) => (quarantine?.expired ? [quarantine] : []));
  return [...new Set(expired.map(expiryWarning))];
}

function steadyNotes(entries: Entries<'steady'>): string[] {
  return groupBy(entries, ({ place, text }) => [place, text]).map(([{ place, text }, ...repeats]) => {
    const times = repeats.length > 0 ? `, ${repeats.length + 1} times` : '';
    return `--steady stepped in at ${place}${times}: ${text}`;
  });
}

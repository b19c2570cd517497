import { createHash } from 'node:crypto';
import { mochawesomeContext, textItem } from './context.js';
import { FROM_REPORT_FOLDER, formatAttempt, formatChanges } from './failure-text.js';
import { groupBy } from './group.js';
import { runProblem, skipLabel, whereLabel } from './labels.js';
import { linksOf } from './links.js';
import type { RunResult, TestResult } from './model.js';
import { oneLine, printable } from './text.js';
import { totals } from './totals.js';

/** In mochawesome's words, `pending` is skipped on purpose and `skipped` should have run. */
type State = 'passed' | 'failed' | 'pending' | 'skipped';

interface Entry {
  uuid: string;
  title: string;
  fullTitle: string;
  state: State;
  duration: number;
  err: { message?: string; estack?: string };
  context: string | null;
  isHook: boolean;
}

export interface MochawesomeReport {
  stats: Record<string, number | string | boolean>;
  results: object[];
}

export const ROOT_SUITE_ID = uuid('root');

export function mochawesomeJson(run: RunResult): MochawesomeReport {
  const labelled = run.tests.some((test) => test.variant !== '' || test.browser !== run.tests[0]?.browser);
  const suites = groupBy(run.tests, (test) => [test.file, test.className, test.variant, test.browser]).map((tests) => {
    const [first] = tests;
    const title = oneLine(labelled ? `${first.suiteTitle} [${whereLabel(first)}]` : first.suiteTitle);
    const entries = tests.map((test) => testEntry(test, title));
    return suite(uuid(`suite ${first.id}`), title, first.file, entries);
  });

  const problem = runProblem(run);
  const afterHooks = problem === undefined ? [] : [mochawesomeTest(problemEntry(problem), ROOT_SUITE_ID)];
  const root = { ...suite(ROOT_SUITE_ID, '', '', []), suites, afterHooks, root: true, rootEmpty: true };
  return { stats: stats(run, suites.length, afterHooks.length), results: [root] };
}

function testEntry(test: TestResult, suiteTitle: string): Entry {
  const state = stateOf(test);
  const last = test.attempts.at(-1);
  const remark = remarkOn(test);
  const title = oneLine(test.title);
  // As text, or mochawesome would load one that ends like an image. html-additions.ts makes links of them.
  const links = linksOf(test).map(({ title, url }) => textItem(`Link: ${oneLine(title)}`, url));
  const context = [...links, ...mochawesomeContext(test.attempts)];
  if (test.changes) context.unshift(textItem('What changed', formatChanges(test)));
  if (state === 'pending' || state === 'skipped') context.unshift(textItem('Status', skipLabel(test)));
  return {
    uuid: uuid(`test ${test.id}`),
    title: remark ? `${title} (${remark})` : title,
    fullTitle: `${suiteTitle} ${title}`,
    state,
    duration: Math.round(test.durationMs),
    err: last?.errors[0]
      ? { message: printable(last.errors[0].message), estack: formatAttempt(last, FROM_REPORT_FOLDER) }
      : {},
    context: context.length > 0 ? JSON.stringify(context) : null,
    isHook: false,
  };
}

function stateOf({ status, notRun }: TestResult): State {
  if (notRun) return 'skipped';
  if (status === 'skipped' || status === 'quarantined') return 'pending';
  return status === 'failed' ? 'failed' : 'passed';
}

/** What mochawesome has no state for goes into the title, where it shows without a click. */
function remarkOn({ status, notRun, attempts }: TestResult): string | undefined {
  if (notRun) return 'not run';
  if (status === 'skipped' && attempts.at(-1)?.expectedFailure) return 'expected failure';
  if (status === 'flaky' || status === 'quarantined') return status;
  if (attempts.at(-1)?.status === 'infrastructure') return 'infrastructure failure';
  return attempts.some((attempt) => attempt.status === 'infrastructure')
    ? 'run again after an infrastructure failure'
    : undefined;
}

/** A failed root hook is how mochawesome records a failure that belongs to no test. */
function problemEntry(problem: string): Entry {
  const title = 'The run did not finish';
  const err = { message: printable(problem) };
  return { uuid: uuid(title), title, fullTitle: title, state: 'failed', duration: 0, err, context: null, isHook: true };
}

function mochawesomeTest(entry: Entry, parentUUID: string): object {
  const { state } = entry;
  return {
    ...entry,
    pass: state === 'passed',
    fail: state === 'failed',
    pending: state === 'pending',
    skipped: state === 'skipped',
    timedOut: false,
    speed: null,
    code: '',
    parentUUID,
  };
}

function suite(id: string, title: string, file: string, entries: Entry[]): object {
  const having = (state: State): string[] => entries.filter((each) => each.state === state).map((each) => each.uuid);
  return {
    uuid: id,
    title,
    file,
    fullFile: file,
    beforeHooks: [],
    afterHooks: [],
    tests: entries.map((entry) => mochawesomeTest(entry, id)),
    suites: [],
    passes: having('passed'),
    failures: having('failed'),
    pending: having('pending'),
    skipped: having('skipped'),
    duration: entries.reduce((sum, entry) => sum + entry.duration, 0),
    root: false,
    rootEmpty: false,
    _timeout: 0,
  };
}

function stats(run: RunResult, suites: number, failedHooks: number): MochawesomeReport['stats'] {
  const counts = totals(run);
  const registered = run.tests.length;
  const passes = counts.passed + counts.flaky;
  const pending = counts.skipped + counts.quarantined;
  const percent = (part: number, whole: number): number => (whole === 0 ? 0 : (part / whole) * 100);
  return {
    suites,
    tests: registered - counts.notRun,
    passes,
    pending,
    failures: counts.failed,
    start: run.startedAt,
    end: new Date(Date.parse(run.startedAt) + run.durationMs).toISOString(),
    duration: Math.round(run.durationMs),
    testsRegistered: registered,
    passPercent: percent(passes, registered - pending),
    pendingPercent: percent(pending, registered),
    other: failedHooks,
    hasOther: failedHooks > 0,
    skipped: counts.notRun,
    hasSkipped: counts.notRun > 0,
  };
}

/** Derived from a name, so that equal runs give equal files. */
function uuid(name: string): string {
  const hex = createHash('sha256').update(name).digest('hex');
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-4${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

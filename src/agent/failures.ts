// A run's failures by cause, in few words.
import path from 'node:path';
import type { Flags } from '../config/flags.js';
import { loadRunSettings } from '../config/load.js';
import { attachmentOf } from '../report/attachments.js';
import { byCause, headingOf } from '../report/cause.js';
import { displayPath, formatChanges, formatRepair } from '../report/failure-text.js';
import { REPORT_FILES } from '../report/folder.js';
import { groupBy } from '../report/group.js';
import { runProblem, whereLabel } from '../report/labels.js';
import type { RunResult, TestResult } from '../report/model.js';
import { readResults } from '../report/read.js';
import { indent, plural } from '../report/text.js';
import { exitCode, totalsLine } from '../report/totals.js';
import { markLabel } from '../report/verdict.js';
import { cutList } from '../support/cut-list.js';
import { SetupError } from '../support/errors.js';
import { relativePath } from '../support/stack.js';
import { isFile } from '../support/text-file.js';
import { finished } from './answer-text.js';
import { failureText } from './failure-text.js';
import type { Answer } from './messages.js';

const MOST_LINES = 8;
const LONGEST_LINE = 300;

/** It exits with 0 once it has read the report: the failures are what was asked for. */
export function failures(flags: Flags): Answer {
  const { out } = loadRunSettings(flags);
  const run = lastRun(out);
  if (!run)
    throw new SetupError(
      `No run has left its report in ${relativePath(process.cwd(), out)}. Run the tests first, or give --out.`,
    );
  const problem = exitCode(run) > 1 ? [runProblem(run)!] : [];
  return {
    code: 0,
    text: finished([`${totalsLine(run)} (${markLabel(run)})`, ...problem, ...failuresOf(run, out)].join('\n')),
  };
}

export function lastRun(out: string): RunResult | undefined {
  return isFile(path.join(out, REPORT_FILES.results)) ? readResults(out) : undefined;
}

export function hasFailed({ status }: TestResult): boolean {
  return status === 'failed' || status === 'flaky';
}

export function testName({ className, name }: TestResult): string {
  return `${className}.${name}`;
}

/** One failure of each cause is told in full. The repeats of a test count once. */
export function failuresOf(run: RunResult, out: string): string[] {
  const hasPlaces = new Set(run.tests.map(({ browser }) => browser)).size > 1;
  const rounds = groupBy(run.tests, (test) => [test.id.replace(/(, | \[)repeat \d+/, '')]);
  const shares = new Map(rounds.flatMap((all) => (all.some(hasFailed) ? [[all.find(hasFailed)!, all] as const] : [])));
  const attemptOf = ({ attempts }: TestResult) => attempts.findLast(({ status }) => status !== 'passed');
  const lineOf = (test: TestResult) => {
    const attempt = attemptOf(test);
    const line = /[^\s(]+:\d+(?=:\d+\)?\s*$)/.exec(attempt?.errors[0]?.stack ?? '')?.[0] ?? test.file;
    const file = attachmentOf(attempt?.attachments ?? [], 'failureText');
    const all = shares.get(test)!;
    const remarks = [
      line,
      hasPlaces && whereLabel(test),
      test.status === 'flaky' && 'passed on a retry',
      all.length > 1 && `${all.filter(hasFailed).length} of ${all.length} runs`,
    ];
    const details = file ? ` ${displayPath(file.path, { out, root: process.cwd() })}` : '';
    return `- ${testName(test)} (${remarks.filter(Boolean).join(', ')})${details}`;
  };
  return byCause([...shares.keys()]).flatMap((tests) => {
    const [first] = tests;
    const failure = attemptOf(first)?.errors[0];
    const changes = formatChanges(first);
    const blocks = [failure && failureText(failure), changes && `What changed ${changes}`, formatRepair(first, run)];
    const heading = `${plural(tests.length, 'test')}${first.changes ? `: ${headingOf(first)}` : ''}`;
    return ['', heading, ...blocks.flatMap((text) => (text ? indent(inShort(text), 2) : [])), ...tests.map(lineOf)];
  });
}

/** The rest is in failure.txt. */
function inShort(text: string): string {
  const lines = text.split('\n').map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line));
  const isPlace = (line: string) => /^ {4}at /.test(line);
  const words = lines.filter((line) => !isPlace(line));
  return [...cutList(words, MOST_LINES), ...lines.filter(isPlace).slice(0, 1)].join('\n');
}

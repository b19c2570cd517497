// Failures as annotations of GitHub Actions, which show on their lines of a pull request.
import path from 'node:path';
import { withoutCommands } from '../log/workflow-commands.js';
import { byCause } from './cause.js';
import { formatChanges } from './failure-text.js';
import { testLabel } from './labels.js';
import type { RunResult, TestResult } from './model.js';
import { redactTest } from './redact.js';
import { positionIn } from './source-code.js';
import { printable } from './text.js';
import { failsRun } from './totals.js';

// GitHub shows the first ten of a kind from each step, and 50 from a job.
const MOST_ANNOTATIONS = 50;
const LONGEST_MESSAGE = 4000;

/** One test of each cause comes before any second one. */
export function annotationsOf(run: RunResult, root: string): string[] {
  const causes = byCause(run.tests.filter(({ status }) => status === 'failed' || status === 'flaky'));
  return [...causes.map(([first]) => first), ...causes.flatMap((tests) => tests.slice(1))]
    .slice(0, MOST_ANNOTATIONS)
    .map((test) => annotationOf(redactTest(test), failsRun(test, run) ? 'error' : 'warning', root));
}

function annotationOf(test: TestResult, level: string, root: string): string {
  const attempt = test.attempts.findLast(({ status }) => status !== 'passed');
  const { message = '', stack = '', failedRequests = [] } = attempt?.errors[0] ?? {};
  // Several tests may fail on one line of a page object, and each has its own in the spec.
  const places = [...stack.split('\n'), attempt?.steps.at(-1)?.source].flatMap((line) => positionIn(line) ?? []);
  const place = places.find(({ file }) => file === test.file) ?? places[0];
  const file = path.relative(process.env.GITHUB_WORKSPACE ?? root, path.resolve(root, place?.file ?? test.file));
  const properties = Object.entries({
    file: file.split(path.sep).join('/'),
    line: place?.line,
    col: place?.column,
    title: testLabel(test),
  }).flatMap(([name, value]) => (value === undefined ? [] : `${name}=${escaped(String(value), /[%\r\n:,]/g)}`));
  const text = [message, ...failedRequests, stack, formatChanges(test)].filter(Boolean).join('\n');
  return `::${level} ${properties.join()}::${escaped(printable(text).slice(0, LONGEST_MESSAGE), /[%\r\n]/g)}`;
}

function escaped(text: string, signs: RegExp): string {
  return withoutCommands(text).replace(
    signs,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

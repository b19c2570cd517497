// Only free text is redacted. Names and paths stay, because a password such as "test" would mangle them.
import { redact } from '../log/secrets.js';
import type { Attempt, BrowserInfo, Failure, RunResult, TestResult } from './model.js';

// Reports find these attachments by name.
const FIXED_NAMES = new Set(['screenshot', 'page source', 'trace']);

export function redactRun(run: RunResult): RunResult {
  return {
    ...run,
    baseUrls: run.baseUrls.map(redact),
    browsers: run.browsers.map(redactBrowser),
    ...(run.error !== undefined && { error: redact(run.error) }),
    tests: run.tests.map(redactTest),
  };
}

export function redactBrowser(info: BrowserInfo): BrowserInfo {
  return info.grid === undefined ? info : { ...info, grid: redact(info.grid) };
}

export function redactTest(test: TestResult): TestResult {
  return {
    ...test,
    title: redactRow(test.title),
    attempts: test.attempts.map(redactAttempt),
    ...(test.cause !== undefined && { cause: redact(test.cause) }),
    ...(test.skipReason !== undefined && { skipReason: redact(test.skipReason) }),
    ...(test.links && { links: test.links.map(({ title, url }) => ({ title: redact(title), url: redact(url) })) }),
  };
}

export function redactAttempt(attempt: Attempt): Attempt {
  return {
    ...attempt,
    errors: attempt.errors.map(redactFailure),
    steps: attempt.steps.map((step) => ({
      ...step,
      title: redact(step.title),
      ...(step.locator && { locator: redact(step.locator) }),
    })),
    logs: attempt.logs.map((line) => ({ ...line, text: redact(line.text) })),
    attachments: attempt.attachments.map((file) =>
      FIXED_NAMES.has(file.name) ? file : { ...file, name: redact(file.name) },
    ),
    ...(attempt.url !== undefined && { url: redact(attempt.url) }),
    ...(attempt.expectedFailure !== undefined && { expectedFailure: redact(attempt.expectedFailure) }),
  };
}

function redactFailure({ message, stack, diff }: Failure): Failure {
  return {
    message: redact(message),
    stack: redact(stack),
    ...(diff && { diff: { expected: redact(diff.expected), actual: redact(diff.actual) } }),
  };
}

/** A data row ends the title, in square brackets. Its values may hold brackets too, so start at the first one. */
export function redactRow(title: string): string {
  const start = title.endsWith(']') ? title.indexOf('[') : -1;
  return start < 0 ? title : `${title.slice(0, start)}[${redact(title.slice(start + 1, -1))}]`;
}

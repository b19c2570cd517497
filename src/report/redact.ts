// Only free text is redacted. Names and paths stay, because a password such as "test" would mangle them.
import type { ElementFacts, Match } from '../injected/protocol.js';
import { redact } from '../log/secrets.js';
import type { Attempt, BrowserInfo, Changes, Failure, RunResult, TestResult } from './model.js';

// Reports find these attachments by name.
const FIXED_NAMES = new Set(['screenshot', 'page source', 'outline', 'failure', 'trace']);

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
    ...(test.changes && { changes: redactChanges(test.changes) }),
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
      ...(step.match && { match: redactMatch(step.match) }),
    })),
    ...(attempt.requests && { requests: attempt.requests.map((call) => ({ ...call, path: redact(call.path) })) }),
    ...(attempt.scene && { scene: { ...attempt.scene, elements: attempt.scene.elements.map(redactElement) } }),
    logs: attempt.logs.map((line) => ({ ...line, text: redact(line.text) })),
    attachments: attempt.attachments.map((file) =>
      FIXED_NAMES.has(file.name) ? file : { ...file, name: redact(file.name) },
    ),
    ...(attempt.url !== undefined && { url: redact(attempt.url) }),
    ...(attempt.expectedFailure !== undefined && { expectedFailure: redact(attempt.expectedFailure) }),
  };
}

function redactChanges(changes: Changes): Changes {
  return { ...changes, lines: changes.lines.map(redact), chief: redact(changes.chief) };
}

function redactMatch(match: Match): Match {
  return { ...match, page: redact(match.page), ...(match.element && { element: redactElement(match.element) }) };
}

function redactElement(element: ElementFacts): ElementFacts {
  const safe = { ...element };
  for (const key of ['name', 'text', 'id', 'testId'] as const) if (safe[key]) safe[key] = redact(safe[key]);
  return safe;
}

function redactFailure({ message, stack, code, diff }: Failure): Failure {
  return {
    message: redact(message),
    stack: redact(stack),
    ...(code !== undefined && { code: redact(code) }),
    ...(diff && { diff: { expected: redact(diff.expected), actual: redact(diff.actual) } }),
  };
}

/** A data row ends the title, in square brackets. Its values may hold brackets too, so start at the first one. */
export function redactRow(title: string): string {
  const start = title.endsWith(']') ? title.indexOf('[') : -1;
  return start < 0 ? title : `${title.slice(0, start)}[${redact(title.slice(start + 1, -1))}]`;
}

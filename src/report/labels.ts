import type { BrowserInfo, RunResult, TestResult } from './model.js';
import { oneLine } from './text.js';

/** Where a test ran: its variant and its browser, which a variant's label often names already. */
export function whereLabel({ variant, browser }: TestResult): string {
  if (variant === '') return browser;
  return variant.split(/[\s,=:/]+/).includes(browser) ? variant : `${variant}, ${browser}`;
}

export function testLabel(test: TestResult): string {
  return oneLine(`${[test.suiteTitle, test.title].filter(Boolean).join(' › ')} [${whereLabel(test)}]`);
}

export function browserLabel({ name, version, platform, channel, grid }: BrowserInfo): string {
  const label = `${`${name} ${version}`.trim()} on ${platform}, ${channel} channel`;
  return grid ? `${label}, Grid ${grid}` : label;
}

/** The reason, if the test failed as its option foretold. */
export function expectedFailureOf({ status, attempts }: TestResult): string | undefined {
  return status === 'skipped' ? attempts.at(-1)?.expectedFailure : undefined;
}

/** Why a test has no verdict that counts. */
export function skipLabel(test: TestResult): string {
  if (test.notRun) return `Not run: ${test.skipReason ?? 'the run ended first'}`;
  const expected = expectedFailureOf(test);
  if (expected !== undefined) return `Expected failure: ${expected}`;
  const label = test.status === 'quarantined' ? 'Quarantined' : 'Skipped';
  const reason = (test.status === 'quarantined' && test.quarantine?.reason) || test.skipReason;
  return reason ? `${label}: ${reason}` : label;
}

/** Why the run as a whole did not finish, if it did not. */
export function runProblem(run: RunResult): string | undefined {
  const lines = run.interrupted ? ['The run was interrupted.'] : [];
  if (run.error !== undefined) lines.push(run.error);
  return lines.length > 0 ? lines.join('\n') : undefined;
}

/** For a test that has failed in a warm context, and in no new one. */
export function warmRemark({ status, attempts }: Pick<TestResult, 'status' | 'attempts'>): string | undefined {
  const failed = attempts.filter((attempt) => attempt.status === 'failed');
  if (status === 'skipped' || failed.length === 0 || !failed.every(({ warm }) => warm)) return undefined;
  return status === 'flaky' ? 'it failed only when warm' : 'it ran warm; a retry would get a new context';
}

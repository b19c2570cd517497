import type { History } from '../../report/history/history.js';
import { keyOf } from '../../report/history/record.js';
import type { TestResult, TestStatus } from '../../report/model.js';
import { redactTest } from '../../report/redact.js';
import type { PlannedTest } from './test-list.js';

const STATUSES: Record<string, TestStatus> = { p: 'passed', f: 'failed', k: 'flaky', q: 'quarantined' };

/** A test as `selenaut list --json` prints it, and as the UI gets it. */
export interface ListedTest extends Pick<
  TestResult,
  'id' | 'file' | 'className' | 'name' | 'title' | 'tags' | 'browser' | 'variant' | 'job'
> {
  line?: number;
  skipped: boolean;
  /** In the latest run of the history that says anything of it. */
  lastStatus?: TestStatus;
}

export function listedTest({ facts, result }: PlannedTest, history: History): ListedTest {
  const { id, file, className, name, title, tags, browser, variant, job } = redactTest(result);
  const [skipped, lastStatus] = [Boolean(facts.skip), STATUSES[history.track(keyOf(result))?.last ?? '']];
  return { id, file, line: facts.line, className, name, title, tags, browser, variant, job, skipped, lastStatus };
}

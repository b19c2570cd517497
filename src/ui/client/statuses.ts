import type { ListedTest } from '../../runner/schedule/listed-test.js';
import type { Status } from '../state.js';
import { state } from './connection.js';

/** A file or class shows the first of these that one of its tests has. */
export const MARKS: Record<Status, string> = {
  stopped: '‖',
  running: '►',
  queued: '…',
  failed: '✗',
  flaky: '~',
  quarantined: 'Q',
  'not run': '○',
  passed: '✓',
  skipped: '–',
};
const ORDER = Object.keys(MARKS) as Status[];

/** Of its run in the UI, or else of the history. */
export function statusOf(test: ListedTest): Status {
  return state.progress[test.id]?.status ?? (test.skipped ? 'skipped' : (test.lastStatus ?? 'not run'));
}

/** `isPast`: only the history says so. */
export function summaryOf(tests: ListedTest[]): { status: Status; isPast: boolean } {
  const statuses = new Set(tests.map(statusOf));
  const status = ORDER.find((each) => statuses.has(each)) ?? 'not run';
  const isPast =
    status !== 'skipped' && status !== 'not run' && !tests.some(({ id }) => state.progress[id]?.status === status);
  return { status, isPast };
}

export function countsOf(statuses: Status[]): string {
  const counts = ORDER.map((status) => [statuses.filter((each) => each === status).length, status] as const);
  return counts.flatMap(([count, status]) => (count > 0 ? `${count} ${wordFor(status)}` : [])).join(', ');
}

export function wordFor(status: Status): string {
  return status === 'stopped' ? 'paused' : status;
}

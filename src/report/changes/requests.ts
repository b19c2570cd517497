// How the requests before a failure differ from those of the pass.
import type { Call } from '../model.js';
import { type PastCall, statusOf } from './pass.js';
import { requestName } from './normalize.js';

/** A picture, a font or a beacon seldom fails a test. */
function mayMatter({ kind }: Call): boolean {
  return kind !== 'other';
}

export function statusChanges(calls: Call[], past: PastCall[]): string[] {
  const isBad = (status: number) => status === 0 || status >= 400;
  const isAlike = (a: number, b: number) => a === b || (!isBad(a) && Math.floor(a / 100) === Math.floor(b / 100));
  return calls.filter(mayMatter).flatMap((call) => {
    const [name, status] = [requestName(call), statusOf(call)];
    const namesakes = past.filter((each) => each.name === name);
    const statuses = namesakes.flatMap((each) => each.status ?? []);
    if (status === undefined || statuses.some((each) => isAlike(each, status))) return [];
    const [before] = statuses;
    if (before !== undefined) {
      const was = before === 0 ? 'failed on the network' : `answered ${before}`;
      return `${name} ${was}, and now ${status === 0 ? 'fails on the network' : before === 0 ? `answers ${status}` : status}`;
    }
    if (!isBad(status) || namesakes.length > 0) return [];
    const outcome = status === 0 ? 'fails on the network' : `answers ${status}`;
    // Files that load well are not in the record.
    return call.kind === 'script' || call.kind === 'style'
      ? `${name} now ${outcome}`
      : `${name} is new, and ${outcome}`;
  });
}

/** `due` are the requests that the pass had answers to at this point. */
export function missingAnswers(calls: Call[], due: PastCall[], atMs: number): string[] {
  return due.flatMap(({ name, status }) => {
    const namesakes = calls.filter((call) => requestName(call) === name);
    const isAnswered = ({ startMs, durationMs = Infinity }: Call) => startMs + durationMs <= atMs;
    if (!status || status >= 300 || namesakes.some(isAnswered)) return [];
    return `${name} answered ${status}, and now ${namesakes.length > 0 ? 'had no answer yet' : 'is missing'}`;
  });
}

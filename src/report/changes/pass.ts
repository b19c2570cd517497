// The little that is kept of an attempt, to hold a later failure against.
import type { Match } from '../../injected/protocol.js';
import { digest } from '../../support/digest.js';
import type { Assertion, Attempt, Call, LogLine, Step } from '../model.js';
import { redactAttempt } from '../redact.js';
import { firstLine } from '../text.js';
import { requestName, normalizeText } from './normalize.js';
import { isRead } from './step-kinds.js';

const MOST_STEPS = 300;
const MOST_CALLS = 100;
const MOST_ERRORS = 30;

export interface PastStep {
  /** Digests, as titles hold what the test types and expects. `locator` is empty if it has none. */
  title: string;
  locator: string;
  ms: number;
  match?: Match;
}

export interface PastCall {
  name: string;
  /** Absent if the test ended before its answer. */
  status?: number;
  /** How many steps had begun when it was sent, and when it was answered. */
  sent: number;
  answered: number;
}

/** A title holds what the test expects, so it is not kept. */
export type PastAssertion = Omit<Assertion, 'title'>;

export interface Pass {
  steps: PastStep[];
  calls: PastCall[];
  /** Digests of the errors in the console. */
  errors: string[];
  /** It ran in a warm context, where pages load sooner. */
  warm?: true;
  assertions?: PastAssertion[];
}

export function passOf(attempt: Attempt): Pass {
  const { steps: all, requests = [], logs, assertions } = redactAttempt(attempt);
  const steps = withoutRepeats(all).slice(0, MOST_STEPS);
  const begunBy = (ms: number) => steps.filter(({ startMs }) => startMs <= ms).length;
  const calls = new Map<string, PastCall>();
  for (const call of requests) {
    const [name, status] = [requestName(call), statusOf(call)];
    const answered = begunBy(call.startMs + (call.durationMs ?? Infinity));
    const key = `${name} ${status}`;
    if (!calls.has(key)) calls.set(key, { name, status, sent: begunBy(call.startMs), answered });
  }
  return {
    steps: steps.map((step) => ({ ...keysOf(step), ms: ownMs(step), match: step.match && withoutRow(step.match) })),
    calls: [...calls.values()].slice(0, MOST_CALLS),
    errors: [...new Set(pageErrorsIn(logs).map(errorKey))].slice(0, MOST_ERRORS),
    warm: attempt.warm,
    assertions: assertions?.map(({ source, field, subject, check, wanted, size, isLoose }) => ({
      source,
      field,
      subject,
      check,
      wanted,
      size,
      isLoose,
    })),
  };
}

/** The failure that it is held against says where the element is. */
function withoutRow({ page, count, element, table }: Match): Match {
  return { page, count, element, table };
}

export function ownMs({ durationMs, tracingMs = 0 }: Step): number {
  return Math.max(0, durationMs - tracingMs);
}

/** How often a wait has looked is no matter. Its last look counts. */
export function withoutRepeats(steps: Step[]): Step[] {
  return steps.filter((step, at) => !isRead(step) || step.title !== steps[at + 1]?.title);
}

export function keysOf({ title, locator }: Step): Pick<PastStep, 'title' | 'locator'> {
  // What was typed joins the title only if the step succeeds.
  const bare = title.replace(/^((?:fill|type into|paste into) .*): (?:\*\*\*|".*)$/s, '$1');
  return { title: digest(normalizeText(bare), 5), locator: locator ? digest(normalizeText(locator), 5) : '' };
}

/** A cached or a partial answer is as good as a whole one. */
export function statusOf({ status }: Call): number | undefined {
  return status === 304 || status === 206 ? 200 : status;
}

export function pageErrorsIn(logs: LogLine[]): string[] {
  const isError = ({ source, level }: LogLine) => source === 'page' || (source === 'console' && level === 'error');
  return logs.filter(isError).map(({ text }) => firstLine(text));
}

export function errorKey(text: string): string {
  return digest(normalizeText(text).replace(/\d+/g, '0'), 6);
}

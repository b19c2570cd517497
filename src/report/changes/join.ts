// Gives one heading to failures that look different and have one source.
import { headingOf } from '../cause.js';
import { groupBy } from '../group.js';
import type { Attempt, Outage, TestResult } from '../model.js';
import { requestName } from './normalize.js';
import { NAMES_ROW } from './values.js';

// Fewer may well be faults of their own.
const LEAST_ADDRESSES = 3;

/** It may be called again, as for the tests of all shards. */
export function joinCauses(tests: TestResult[]): void {
  joinValues(tests.filter(({ changes }) => changes?.signs));
  joinOutages(tests);
}

function joinValues(tests: TestResult[]): void {
  // Each sign leads to another of its source, and in the end to the one that stands for it.
  const links = new Map<string, string>();
  const sourceOf = (sign: string): string => (links.has(sign) ? sourceOf(links.get(sign)!) : sign);
  const signsOf = ({ changes }: TestResult) => changes!.signs!.filter((sign) => sign !== NAMES_ROW);
  for (const test of tests) {
    const [first, ...others] = [...new Set(signsOf(test).map(sourceOf))].sort();
    for (const other of others) links.set(other, first!);
  }
  const inOrder = tests.toSorted((a, b) => a.order - b.order);
  for (const group of groupBy(inOrder, (test) => [sourceOf(signsOf(test)[0] ?? test.id)])) {
    const { chief } = (group.find(({ changes }) => changes!.signs!.includes(NAMES_ROW)) ?? group[0]).changes!;
    for (const { changes } of group) changes!.chief = chief;
  }
}

interface Fault {
  test: TestResult;
  origin: string;
  request: string;
  status: number;
  /** Otherwise it is a request of the page, which may have nothing to do with the failure. */
  isCertain: boolean;
}

function joinOutages(tests: TestResult[]): void {
  const passing = tests.flatMap(({ attempts }) => attempts.filter(({ status }) => status === 'passed'));
  const harmless = new Set(passing.flatMap(serverErrorsIn).map(requestName));
  const faults = tests.flatMap((test) => faultOf(test, harmless) ?? []);
  for (const ofOrigin of groupBy(faults, ({ origin }) => [origin])) {
    const [{ origin }] = ofOrigin;
    const wasGivenUp = tests.some(({ notRun, skipReason }) => notRun && skipReason?.includes(`${origin} `));
    for (const group of wasGivenUp ? [ofOrigin] : groupBy(ofOrigin, ({ status }) => [String(status)])) {
      const isEverywhere = wasGivenUp || new Set(group.map(({ request }) => request)).size >= LEAST_ADDRESSES;
      const heading = `the application at ${origin} ${outcomeOf(group.map(({ status }) => status))}`;
      const sharesHeading = new Set(group.map(({ test }) => headingOf(test))).size === 1;
      for (const { test, request, status, isCertain } of group) {
        if (status === 0 && sharesHeading) continue;
        if (isEverywhere) setHeading(test, heading);
        else if (isCertain && status > 0 && !headingOf(test).includes(` ${status}`))
          setHeading(test, `${request} answers ${status}`);
      }
    }
  }
}

export function outcomeOf(statuses: number[]): string {
  const answers = [...new Set(statuses)].filter(Boolean).sort();
  return answers.length === 0 ? 'does not answer' : `answers ${answers.join(' or ')}`;
}

export function outageName({ method, url }: Outage): string {
  return requestName({ method, path: URL.parse(url)?.pathname ?? '' });
}

function faultOf(test: TestResult, harmless: Set<string>): Fault | undefined {
  const attempt = test.attempts.findLast(({ status }) => status === 'failed');
  if (!attempt || test.status === 'skipped') return undefined;
  const outage = attempt.errors[0]?.outage;
  const origin = URL.parse(outage?.url ?? attempt.url ?? '')?.origin;
  if (!origin) return undefined;
  if (outage) return { test, origin, request: outageName(outage), status: outage.status, isCertain: true };
  // If there is a pass to compare with, only what has changed counts.
  const isSuspect = (request: string) =>
    test.recent?.includes('p') || test.changes
      ? test.changes?.lines.some((line) => line.startsWith(`${request} `))
      : !harmless.has(request);
  const call = serverErrorsIn(attempt).find((each) => isSuspect(requestName(each)));
  return call && { test, origin, request: requestName(call), status: call.status!, isCertain: false };
}

/** Those of the application's own host. */
function serverErrorsIn({ requests = [] }: Attempt): NonNullable<Attempt['requests']> {
  return requests.filter(({ status = 0, kind, path }) => status >= 500 && kind !== 'other' && path.startsWith('/'));
}

function setHeading(test: TestResult, heading: string): void {
  test.cause = heading;
  if (test.changes) test.changes.chief = heading;
}

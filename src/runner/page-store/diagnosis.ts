// Whether a failure is that of a locator which can be repaired, and whether a repaired test still does what it did.
import type { Target } from '../../browser/context/target.js';
import { callScreen, frameOf } from '../../browser/waiting/call-screen.js';
import type { Replacement } from '../../config/settings.js';
import type { Query } from '../../injected/protocol.js';
import type { Purpose } from '../../injected/screen/format.js';
import { normalizePath, requestName } from '../../report/changes/normalize.js';
import { errorKey, pageErrorsIn } from '../../report/changes/pass.js';
import { statusChanges } from '../../report/changes/requests.js';
import type { Attempt, Diagnosis } from '../../report/model.js';
import { type Located, locatedKey, type TestRecord, type Use } from '../../report/page-store/format.js';
import { redactAttempt, redactJson } from '../../report/redact.js';
import { isSameSearch, isSearch } from '../../support/query-steps.js';
import { fieldsOfPage, ownedName, searchKeys } from './field-uses.js';

/** The same locator as the last pass had it, before the repairs that are on trial. */
function unrepaired({ frames, query }: Located, repairs: readonly Replacement[]): Located[] {
  // Another locator may have had the new spelling all along.
  const undo = (steps: Query) =>
    steps.reduce<Query[]>(
      (ways, step) => {
        const olds = repairs.filter(({ to }) => isSameSearch(step, to)).map(({ from }) => from);
        return ways.flatMap((way) => [...olds, step].map((each) => [...way, each]));
      },
      [[]],
    );
  return undo(query).map((each) => ({ frames: frames.map((frame) => undo(frame)[0]!), query: each }));
}

export function usesOf(record: TestRecord, { frames, query }: Located, repairs: readonly Replacement[]): Use[] {
  const ways = unrepaired(redactJson({ frames, query }), repairs);
  const exact = record.uses.filter((use) => ways.some((way) => locatedKey(way) === locatedKey(use)));
  // A filter may hold a name that is new at each run.
  return exact.length > 0
    ? exact
    : record.uses.filter((use) => ways.some((way) => String(searchKeys(way)) === String(searchKeys(use))));
}

/** Nothing if the locator is not the fault. */
export async function diagnose(
  target: Target,
  purpose: Purpose,
  past: Use[],
  path: string | undefined,
): Promise<Diagnosis | undefined> {
  const matched = past.filter(({ parts }) => parts);
  const use =
    matched.find((each) => path !== undefined && normalizePath(each.path) === normalizePath(path)) ?? matched[0];
  if (!use?.parts || use.parts.length !== target.query.filter(isSearch).length) return undefined;
  const frame = await frameOf(target);
  const finding = await callScreen(target.userContext, frame, 'diagnose', {
    query: target.query,
    parts: use.parts,
    purpose,
  });
  if (!finding) return undefined;
  const { at, locator, evidence, refusal } = finding;
  const leading = target.query.slice(0, at + 1);
  const step = leading.findLast(isSearch);
  if (!step) return undefined;
  const own = String(searchKeys({ frames: target.frames, query: leading }));
  const field = (target.page ? fieldsOfPage(target.page) : []).find((each) => String(searchKeys(each.target)) === own);
  const broken = { from: step, field: field && ownedName(field) };
  const isElsewhere =
    path !== undefined && normalizePath(use.path) !== normalizePath(path) && !hasSameShape(use.path, path);
  if (isElsewhere) return { ...broken, refusal: `the page was ${use.path}, and now is ${path}` };
  // Only an extension or a Form knows what such a locator means.
  if (step.strategy.includes(':')) return undefined;
  return { ...broken, locator, evidence, refusal };
}

/** `/ada/kettle/issues` and `/ada/mug/issues`, whose middle a test may choose anew at each run. */
function hasSameShape(a: string, b: string): boolean {
  const [old, now] = [a.split('/'), b.split('/')];
  return old.length > 3 && old.length === now.length && old.at(-1) === now.at(-1);
}

/** What else has changed since the pass, which makes it more than a matter of locators. */
export function otherChange(attempt: Attempt, record: TestRecord, untilMs = Infinity): string | undefined {
  const { requests = [], logs } = redactAttempt(attempt);
  const [status] = statusChanges(
    requests.filter(({ startMs }) => startMs <= untilMs),
    // The pass may have ended before an answer, and a bad one is then no less suspect.
    record.calls.filter((call) => call.status !== undefined),
  );
  const error = pageErrorsIn(logs.filter(({ atMs }) => atMs <= untilMs)).find(
    (text) => !record.errors.includes(errorKey(text)),
  );
  if (status) return `a request changed too: ${status}`;
  return error && `the console changed too: ${error}`;
}

/** A test may check nothing after a click, so the click must send what it sent before. */
export function otherRequests(
  now: Use,
  past: Use[],
  attempt: Attempt,
  record: TestRecord,
  isLast: boolean,
): string | undefined {
  const before = past.flatMap(({ requests = [] }) => requests);
  const [everBefore, everNow] = [
    record.calls.map(({ name }) => name),
    (redactAttempt(attempt).requests ?? []).map(requestName),
  ];
  const missing = before.find((name) => !everNow.includes(name));
  // A pass that ended with this action has not seen what the next page went on to read.
  const mayReadMore = isLast && before.length > 0 && !missing;
  const fresh = now.requests?.find((name) => !everBefore.includes(name) && !(mayReadMore && name.startsWith('GET ')));
  if (fresh) return `a request changed too: the ${now.verb} now sends ${fresh}`;
  return missing && `a request changed too: the ${now.verb} no longer sends ${missing}`;
}
